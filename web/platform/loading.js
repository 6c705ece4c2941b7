// Opens pieces in a worker, so that no file or link can hold up the page.

import { bodyOf, fileNameOf } from '../../js/api/sources.js';
import { MAX_INPUT_BYTES } from '../../js/base/limits.js';
import { ENGINES } from '../../js/engines/index.js';
import { instrumentType } from '../../js/song/instruments.js';
import { isKit } from '../../js/song/kit.js';
import { unwrapSound } from '../../js/song/sound.js';
import { Background, NoWorker } from './background.js';
import { LOADING_TASKS } from './loading-tasks.js';

/**
 * @import { FileOptions } from '../../js/api/load.js'
 * @import { Options, Source } from '../../js/index.js'
 * @import { Instrument, Song } from '../../js/song/score.js'
 */

const background = new Background();

/**
 * Only where the browser refuses a worker is the task done here.
 * @template {keyof typeof LOADING_TASKS} Name
 * @param {Name} name
 * @param {Parameters<(typeof LOADING_TASKS)[Name]>[0]} input
 * @returns {Promise<Awaited<ReturnType<(typeof LOADING_TASKS)[Name]>>>}
 */
export const runLoadingTask = (name, input) =>
  /** @type {Promise<any>} */ (background.run(name, /** @type {any} */ (input))).catch((error) => {
    if (!(error instanceof NoWorker)) throw error;
    return /** @type {any} */ (LOADING_TASKS[name])(input);
  });

/**
 * A source as a worker can take it. WebKit's cannot read a Blob on a page from file://.
 * @param {Source} given
 * @param {FileOptions} [options]
 */
export async function postable(given, options = {}) {
  let source = await given;
  const name = options.name ?? fileNameOf(source);
  if (source instanceof Blob) source = await source.slice(0, MAX_INPUT_BYTES + 1).arrayBuffer();
  else if (source instanceof Response) source = await bodyOf(source);
  else if (source instanceof URL) source = source.href;
  return { source, options: { ...options, name } };
}

/** @type {(source: Source, options?: FileOptions) => Promise<import('./loading-tasks.js').Opened>} */
export const loadAside = async (source, options) =>
  runLoadingTask('load', await postable(source, options));

/** @type {(instrument: Instrument) => boolean} */
const isTried = (instrument) =>
  isKit(instrument)
    ? Object.values(instrument.notes).some((sound) => isTried(unwrapSound(sound).instrument))
    : Boolean(instrumentType(ENGINES, instrument)?.isTried);

/** Has the trials of a song played in the worker, so that it then opens here at once. @param {Song} song */
export async function tryOutSong(song) {
  const hasTrials = song[1].some(([instrument, , , more]) => more?.effect || isTried(instrument));
  if (hasTrials) await runLoadingTask('tryOut', { source: song, options: {} });
}

/** The latest notes that were tried, as JSON. @type {Set<string>} */
const triedNotes = new Set();
const MOST_TRIED_NOTES = 64;

/** The same for a lone instrument or sound. @type {(source: any, options?: Options) => Promise<void>} */
export async function tryOutNote(source, options = {}) {
  if (!options.effect && !isTried(unwrapSound(source).instrument)) return;
  const key = JSON.stringify([source, options.effect, options.note]);
  if (triedNotes.has(key)) return;
  await runLoadingTask('tryOut', { source, options });
  if (triedNotes.size >= MOST_TRIED_NOTES) triedNotes.clear();
  triedNotes.add(key);
}
