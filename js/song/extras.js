// Checks the extras of a song and of its tracks, and leaves out those that have their default.

import {
  checkInteger,
  checkList,
  checkNumber,
  checkRecord,
  checkText,
  isRecord,
  show,
  wrongValue,
} from '../base/check.js';
import {
  MAX_PATTERN_ROWS,
  MAX_ROWS,
  MAX_SOUNDS,
  MAX_STEPS,
  MAX_TEMPO_CHANGES,
  MAX_VOLUME,
} from '../base/limits.js';
import { checkEffect, checkInstrument } from './instruments.js';
import { BEAT_ROWS, LARGEST_WORD, PATTERN_ROWS } from './score.js';
import { checkSound } from './sound.js';

/**
 * @import { Engines } from './instruments.js'
 * @import { SongExtras, TrackExtras } from './score.js'
 */

export const MAX_TITLE_LENGTH = 200;
export const MAX_SWING = 0.9;
export const [LEAST_TUNING, MOST_TUNING] = [220, 880];
export const MAX_SECONDS = 1e9;

/**
 * @param {Engines} engines
 * @param {unknown} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {TrackExtras}
 */
export function checkTrackExtras(engines, value, place, warnings) {
  const fields = ['name', 'program', 'volume', 'pan', 'effect'];
  const { name, program, volume = 1, pan = 0, effect } = checkRecord(value, place, fields);
  /** @type {TrackExtras} */
  const extras = {};
  if (name) extras.name = checkText(name, `${place}: name`, MAX_TITLE_LENGTH);
  if (program !== undefined) extras.program = checkInteger(program, `${place}: program`, 0, 127);
  if (volume !== 1) extras.volume = checkNumber(volume, `${place}: volume`, 0, MAX_VOLUME);
  if (pan !== 0) extras.pan = checkNumber(pan, `${place}: pan`, -1, 1);
  if (effect) extras.effect = checkEffect(engines, effect, `${place}, effect`, warnings);
  return extras;
}

/** Up to the last that is short. @type {(value: unknown, patternRows: number) => number[]} */
function checkStepRows(value, patternRows) {
  const steps = checkList(value, 'stepRows', MAX_STEPS, 'steps').map(
    (rows, i) => checkInteger(rows ?? 0, `stepRows, step ${i + 1}`, 0, patternRows) || patternRows,
  );
  return steps.slice(0, steps.findLastIndex((rows) => rows < patternRows) + 1);
}

/** @type {(value: unknown) => [number, number][]} */
function checkTempo(value) {
  let last = -1;
  return checkList(value, 'tempo', MAX_TEMPO_CHANGES, 'changes').map((change, i) => {
    const place = `tempo, change ${i + 1}`;
    if (!Array.isArray(change) || change.length !== 2)
      throw wrongValue(change, place, 'a list of a row and a row length');
    const row = checkNumber(change[0], `${place}: the row`, 0, MAX_ROWS);
    if (row <= last) throw wrongValue(row, `${place}: the row`, `one after ${last}`);
    last = row;
    return [row, checkNumber(change[1], `${place}: the row length`, 1, LARGEST_WORD)];
  });
}

/** @type {(engines: Engines, value: unknown, warnings: string[]) => SongExtras['sounds']} */
function checkSounds(engines, value, warnings) {
  if (!isRecord(value)) throw wrongValue(value, 'sounds', 'an object of sounds by name');
  checkList(Object.keys(value), 'the song', MAX_SOUNDS, 'sounds');
  /** @type {import('./sound.js').CheckInstrument} */
  const check = (instrument, place) => checkInstrument(engines, instrument, place, warnings);
  const sounds = Object.entries(value).map(([name, sound]) => {
    if (!name) throw wrongValue(name, "a sound's name", 'at least one character');
    checkText(name, "a sound's name", MAX_TITLE_LENGTH);
    return [name, checkSound(sound, `sound ${show(name)}`, check, 'rowLen')];
  });
  return sounds.length ? Object.fromEntries(sounds) : undefined;
}

const SONG_FIELDS = `version title author loop patternRows stepRows beatRows swing tempo
  tuning volume seconds sounds`;

/**
 * The version is left to be settled, and the loop row to be held against the song's length.
 * @param {Engines} engines
 * @param {unknown} value
 * @param {string[]} warnings
 * @returns {SongExtras}
 */
export function checkSongExtras(engines, value, warnings) {
  const given = checkRecord(value, 'the song', SONG_FIELDS.split(/\s+/));
  /** @type {Record<string, unknown>} */
  const extras = {};
  /** @type {(name: string, usual: unknown, check: (value: unknown) => unknown) => void} */
  const take = (name, usual, check) => {
    const checked = (given[name] ?? usual) === usual ? undefined : check(given[name]);
    if (checked !== undefined && !(Array.isArray(checked) && !checked.length))
      extras[name] = checked;
  };
  if (given.title) extras.title = checkText(given.title, 'the title', MAX_TITLE_LENGTH);
  if (given.author) extras.author = checkText(given.author, 'the author', MAX_TITLE_LENGTH);
  if (given.loop) extras.loop = given.loop;
  take('patternRows', PATTERN_ROWS, (n) => checkInteger(n, 'patternRows', 1, MAX_PATTERN_ROWS));
  take('stepRows', undefined, (n) => checkStepRows(n, Number(extras.patternRows ?? PATTERN_ROWS)));
  take('beatRows', BEAT_ROWS, (n) => checkInteger(n, 'beatRows', 1, MAX_PATTERN_ROWS));
  take('swing', 0, (n) => checkNumber(n, 'swing', 0, MAX_SWING));
  take('tempo', undefined, checkTempo);
  take('tuning', undefined, (n) => checkNumber(n, 'tuning', LEAST_TUNING, MOST_TUNING));
  take('volume', 1, (n) => checkNumber(n, "the song's volume", 0, MAX_VOLUME));
  take('seconds', undefined, (n) => checkNumber(n, "the song's seconds", 0, MAX_SECONDS));
  take('sounds', undefined, (sounds) => checkSounds(engines, sounds, warnings));
  return /** @type {SongExtras} */ (extras);
}
