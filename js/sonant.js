// The entry `kilotone/sonant`: the same functions, for pl_synth's song and instrument arrays alone.

import packed from '#built/sonant.js';
import { checkInteger, wrongValue } from './base/check.js';
import { commonSettings } from './core/options.js';
import { Reader, readAll } from './core/reader.js';
import { Runtime } from './core/runtime.js';
import { checkSonant, encodeSonant, sonantNoteFrames } from './engines/sonant/instrument.js';
import { toAudioBuffer } from './player/buffer.js';
import { openPlayer } from './player/player.js';
import { noteJob, songJob } from './song/image.js';
import {
  checkRowLen,
  checkTracks,
  DEFAULT_NOTE,
  DEFAULT_ROW_LEN,
  PATTERN_ROWS,
} from './song/score.js';

export { KilotoneError } from './base/error.js';

/**
 * @import { InstrumentPiece, SongPiece } from './song/piece.js'
 */

/**
 * @typedef {readonly unknown[] | SongPiece | InstrumentPiece} Settled
 * @typedef {Settled | PromiseLike<Settled>} Source
 * @typedef {import('./base/error.js').ErrorCode} ErrorCode
 * @typedef {import('./core/options.js').Options} Options
 * @typedef {Awaited<ReturnType<typeof createPlayer>>} Player
 * @typedef {import('./player/events.js').PlayerEvents} PlayerEvents
 * @typedef {import('./player/player.js').PlayerOptions} PlayerOptions
 * @typedef {import('./player/cue.js').PlayOptions} PlayOptions
 */

const runtime = new Runtime(packed);

/** @type {import('./song/score.js').CheckRow} */
const checkNote = (note, place) => checkInteger(note, place, 0, 255);

/**
 * Checks a song array, an instrument array, or a piece of either.
 * @param {Source} source
 * @returns {Promise<SongPiece | InstrumentPiece>}
 */
export async function load(source) {
  const given = await source;
  const { song, instrument, note = DEFAULT_NOTE, rowLen = DEFAULT_ROW_LEN } = Object(given);
  const array = song ?? instrument ?? given;
  /** @type {string[]} */
  const warnings = [];
  const isSong = Array.isArray(array?.[1]);
  // As the full entry loads Sonant-X's songs.
  const hasOnlyLength = isSong && `${Object.keys(array[2] ?? {})}` === 'version,seconds';
  if (hasOnlyLength) warnings.push('its seconds are ignored');
  if (
    !Array.isArray(array) ||
    (isSong &&
      ((array[2] && !hasOnlyLength) || array[1].some((/** @type {any} */ track) => track?.[3])))
  ) {
    throw wrongValue(
      array,
      'the piece',
      "a plain pl_synth array: fetch a file's JSON, or import 'kilotone'",
      'unsupported',
    );
  }
  return isSong
    ? {
        kind: 'song',
        song: [
          checkRowLen(array[0]),
          checkTracks(array[1], warnings, checkSonant, () => checkNote, PATTERN_ROWS),
        ],
        warnings,
      }
    : {
        kind: 'instrument',
        instrument: checkSonant(array, 'the instrument', warnings),
        note: checkInteger(note, 'the note', 1, 255),
        rowLen,
        warnings,
      };
}

/**
 * @param {Source} source
 * @param {Options} options
 */
async function jobFor(source, options) {
  const settings = commonSettings(options);
  for (const name of /** @type {const} */ (['effect', 'seamless', 'stems']))
    if (options[name])
      throw wrongValue(options[name], name, "none, or import 'kilotone'", 'unsupported');
  const piece = await load(source);
  const job =
    piece.kind === 'song'
      ? songJob(piece.song, options, encodeSonant)
      : noteJob(piece, options, encodeSonant, sonantNoteFrames);
  job.settings.push(...settings);
  return job;
}

/**
 * @param {Source} source
 * @param {Options} [options]
 */
export const stream = async (source, options = {}) =>
  new Reader(runtime, await runtime.open(await jobFor(source, options)), options.seconds);

/**
 * @param {Source} source
 * @param {Options} [options]
 */
export const render = (source, options) =>
  runtime.inTurn(async () => readAll(await stream(source, options)));

/**
 * @param {BaseAudioContext} context
 * @param {import('./player/player.js').PlayerOptions} [options]
 */
export const createPlayer = (context, options) =>
  // A Sonant note has no gate, so there is nothing for a release to do.
  openPlayer({ runtime, jobFor, controlsFor: () => ({ release() {} }) }, context, options);

/**
 * @param {BaseAudioContext} context
 * @param {Source} source
 * @param {Options} [options]
 */
export const renderBuffer = async (context, source, options) =>
  toAudioBuffer(context, await render(source, { rate: context.sampleRate, ...options }));
