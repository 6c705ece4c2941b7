// kilotone's song: pl_synth's array, with other engines and a few extras. See docs/songs.md.

import {
  checkInteger,
  checkList,
  checkNumber,
  checkRecord,
  checkText,
  checkVersion,
  isRecord,
} from '../base/check.js';
import { checkEffect, checkInstrument, engineName } from './instruments.js';
import { checkScore, NOTE_OFF, PATTERN_ROWS } from './score.js';

/**
 * @import { Engines } from './instruments.js'
 * @import { Song, SongExtras, Track, TrackExtras } from './score.js'
 */

export const SONG_VERSION = 1;
export const MAX_VOLUME = 16;
export const MAX_TITLE_LENGTH = 200;

/** The rows of the longest track. @param {Track[]} tracks */
export const rowsOf = (tracks) =>
  Math.max(0, ...tracks.map(([, sequence]) => sequence.length)) * PATTERN_ROWS;

/**
 * @param {Engines} engines
 * @param {unknown} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {TrackExtras}
 */
export function checkTrackExtras(engines, value, place, warnings) {
  const { volume = 1, pan = 0, effect } = checkRecord(value, place, ['volume', 'pan', 'effect']);
  /** @type {TrackExtras} */
  const extras = {};
  if (volume !== 1) extras.volume = checkNumber(volume, `${place}: volume`, 0, MAX_VOLUME);
  if (pan !== 0) extras.pan = checkNumber(pan, `${place}: pan`, -1, 1);
  if (effect) extras.effect = checkEffect(engines, effect, `${place}, effect`, warnings);
  return extras;
}

/**
 * @param {unknown} value
 * @param {number} rows
 * @returns {SongExtras}
 */
function checkSongExtras(value, rows) {
  const fields = ['version', 'title', 'author', 'loop'];
  const { title, author, loop } = checkRecord(value, 'the song', fields);
  /** @type {SongExtras} */
  const extras = { version: SONG_VERSION };
  if (title) extras.title = checkText(title, 'the title', MAX_TITLE_LENGTH);
  if (author) extras.author = checkText(author, 'the author', MAX_TITLE_LENGTH);
  if (loop) extras.loop = checkInteger(loop, 'the loop row', 0, Math.max(rows - 1, 0));
  return extras;
}

/**
 * What a track has that pl_synth cannot play.
 * @param {Track} track
 */
export function extensionsOf([instrument, , patterns, extras = {}]) {
  return [
    ...(Array.isArray(instrument) ? [] : [`${engineName(instrument)} instrument`]),
    ...(patterns.some((pattern) => pattern.includes(NOTE_OFF)) ? ['note-off'] : []),
    ...Object.keys(extras),
  ];
}

/**
 * Returns a copy in normal form: no holes, no defaults among the extras, and no extras at all in a
 * song that pl_synth can play.
 * @param {Engines} engines
 * @param {unknown[]} value
 * @param {string[]} warnings
 * @returns {Song}
 */
export function checkSong(engines, value, warnings) {
  const given = value[2] ?? {};
  // First, since a newer song may break any other rule.
  if (isRecord(given)) checkVersion(given.version ?? SONG_VERSION, 'the song', SONG_VERSION);
  checkList(value, 'the song', 3, 'parts');
  const [rowLen, tracks] = checkScore(
    value,
    warnings,
    checkInstrument.bind(null, engines),
    NOTE_OFF,
  );
  tracks.forEach((track, i) => {
    const fourth = /** @type {unknown[][]} */ (value[1])[i]?.[3];
    const extras = checkTrackExtras(engines, fourth ?? {}, `track ${i + 1}`, warnings);
    if (Object.keys(extras).length) track.push(extras);
  });
  const extras = checkSongExtras(given, rowsOf(tracks));
  const isPlain = Object.keys(extras).length === 1 && !tracks.flatMap(extensionsOf).length;
  return isPlain ? [rowLen, tracks] : [rowLen, tracks, extras];
}
