// Writes an effect as a call of zzfx(), and a song as ZzFXM's array.

import { KilotoneError } from '../../base/error.js';
import { scriptJson } from '../../base/json.js';
import { cellsOf, columnsOf } from '../../song/cells.js';
import { engineName } from '../../song/instruments.js';
import { NOTE_OFF, SONANT_TUNING, SONG_RATE } from '../../song/score.js';
import { Timeline } from '../../song/timeline.js';
import { rootOf, valuesOf, zzfxFrames } from './instrument.js';
import { DEFAULT_BPM, PLAIN_NOTE, rowLenAt } from './reading.js';
import { tidy } from './tracks.js';
import { VALUES } from './values.js';

/**
 * @import { InstrumentPiece, SongPiece } from '../../song/piece.js'
 * @import { Song, Track } from '../../song/score.js'
 * @import { Zzfx } from './instrument.js'
 *
 * @typedef {object} Voice a track's column, as ZzFXM takes it
 * @property {number} instrument
 * @property {number} pan
 * @property {number} rows that a note lasts
 * @property {(step: number) => number[]} valuesAt
 * @property {number} until the row at which it falls silent, of the steps so far
 */

const NOISE_SHAPE = 4;

// An attenuation lies between 0 and 1, and cannot be either.
const NEARLY_NONE = 1e-6;

/** With holes for what is undefined, and for the rest its shortest text. @param {unknown[]} items */
const listText = (items) =>
  `[${items.map((item) => String(item ?? '').replace(/^(-?)0\./, '$1.'))}${items.length && items.at(-1) === undefined ? ',' : ''}]`;

/** ZzFXM has no default for the frequency, so that is always there. @param {Record<string, number>} values */
function valuesText(values) {
  const list = VALUES.map(({ name, usual }) =>
    values[name] !== usual || name === 'frequency' ? values[name] : undefined,
  );
  return listText(list.slice(0, list.findLastIndex((value) => value !== undefined) + 1));
}

/** @param {string} obstacle @param {string} form @returns {never} */
function refuse(obstacle, form) {
  throw new KilotoneError('unsupported', `${obstacle}, which ${form} cannot play`);
}

/** @param {InstrumentPiece} piece */
export function toZzfx({ instrument, note, warnings }) {
  const effect = /** @type {Zzfx} */ (instrument);
  const values = valuesOf(effect, note);
  if (effect.zzfxm) {
    if (values.modulation) refuse("it has ZzFXM's modulation", 'ZzFX');
    Object.assign(values, { shape: Math.min(values.shape, NOISE_SHAPE), filter: 0 });
    warnings.push(
      "ZzFX's generator is newer than ZzFXM's: its attack and its noise differ a little",
    );
  }
  return `zzfx(...${valuesText(values)});\n`;
}

/** @param {import('../../song/score.js').Cell} cell */
const obstacleInCell = (cell) =>
  ['delay', 'cut', 'over', 'track', 'instrument'].find((field) => field in cell);

/** What a track has that ZzFXM lacks. @param {Track} track */
function obstacleIn([instrument, , patterns, { effect } = {}]) {
  if (engineName(instrument) !== 'zzfx')
    return `an instrument of another engine (${engineName(instrument)})`;
  if (effect) return 'an effect';
  const { zzfxm, filter, shape, modulation } = /** @type {Zzfx} */ (instrument);
  if (!zzfxm && filter) return 'a filter';
  if (!zzfxm && shape > NOISE_SHAPE) return 'a square wave';
  if (!zzfxm && modulation) return "ZzFX's newer modulation";
  for (const [i, pattern] of patterns.entries()) {
    const field = pattern.flatMap(cellsOf).map(obstacleInCell).find(Boolean);
    if (field) return `a cell with "${field}" in pattern ${i + 1}`;
  }
  return undefined;
}

/** @param {Song} song */
function checkFit([, tracks, extras]) {
  if (extras?.swing) refuse('the song has swing', 'ZzFXM');
  if (extras?.tempo) refuse('the song has changes of tempo', 'ZzFXM');
  tracks.forEach((track, i) => {
    const obstacle = track[1].some(Boolean) && obstacleIn(track);
    if (obstacle) refuse(`track ${i + 1} has ${obstacle}`, 'ZzFXM');
  });
}

/** What is written differently, or not at all. @param {Song} song */
function lossesOf([rowLen, tracks, extras]) {
  const isNewer = tracks.some(
    ([instrument, steps]) => steps.some(Boolean) && !Object(instrument).zzfxm,
  );
  return [
    isNewer &&
      "ZzFXM's generator is older, and each note ends its column's last: set `zzfxm` on the instruments to hear that",
    rowLen % 1 && 'the row length is rounded to whole frames',
    extras?.loop && 'the loop point is left out',
    extras?.seconds && 'the stated length is left out',
    extras?.sounds && 'the named sounds are left out',
  ].filter((loss) => typeof loss === 'string');
}

/** The BPM of the fewest digits that gives a row length. @param {number} rowLen */
function bpmFor(rowLen) {
  for (let scale = 1; ; scale *= 10) {
    const bpm = Math.floor(((SONG_RATE * 15) / rowLen) * scale) / scale;
    if (rowLenAt(bpm) === rowLen) return bpm;
    if (scale > 1e12) return (SONG_RATE * 15) / (rowLen + 0.5);
  }
}

/** @type {(cell: import('../../song/score.js').Cell | undefined, transpose: number) => number} */
function rowValue({ note, volume } = {}, transpose) {
  if (note === NOTE_OFF) return -1;
  if (!note && volume === undefined) return 0;
  const attenuation = Math.min(
    Math.max(1 - (volume ?? 1), note ? 0 : NEARLY_NONE),
    1 - NEARLY_NONE,
  );
  return tidy((note ? note + transpose : 0) + attenuation);
}

/**
 * @param {Track} track
 * @param {Song} song
 * @param {Map<string, string>} instruments their texts so far, with their names
 * @returns {Voice[]}
 */
function voicesOf(track, [rowLen, , extras], instruments) {
  const [instrument, sequence, patterns, { volume = 1, pan = 0, name = '' } = {}] = track;
  const effect = /** @type {Zzfx} */ (instrument);
  const cells = patterns.map((pattern) => pattern.map(cellsOf));
  const lowest = cells
    .flat(2)
    .reduce((least, { note = 0 }) => (note > 0 ? Math.min(least, note) : least), Infinity);
  if (lowest === Infinity || !sequence.some(Boolean)) return [];

  // Notes count from 1, so low ones take an instrument that is some octaves lower.
  const octaves = Math.max(Math.ceil((rootOf(effect) - PLAIN_NOTE + 1 - lowest) / 12), 0);
  const root = rootOf(effect) - 12 * octaves;
  const values = valuesOf(effect, root);
  if (extras?.tuning) values.frequency = tidy((values.frequency * extras.tuning) / SONANT_TUNING);
  const sides = 2 - Math.abs(pan);
  values.volume = Number((values.volume * volume * (extras?.volume ?? 1) * sides).toPrecision(5));
  if (!effect.zzfxm) values.randomness = 0;
  const text = valuesText(values);
  if (!instruments.has(text)) instruments.set(text, name);

  return Array.from({ length: columnsOf(patterns) }, (_, column) => ({
    instrument: [...instruments.keys()].indexOf(text),
    pan: Number((pan / sides).toFixed(5)),
    rows: zzfxFrames({ ...effect, zzfxm: true }) / rowLen,
    until: 0,
    valuesAt: (step) =>
      step === sequence.length && effect.zzfxm
        ? [-1]
        : (cells[sequence[step] - 1] ?? []).map((row) => rowValue(row[column], PLAIN_NOTE - root)),
  }));
}

/**
 * Plays a step of a voice. Returns its rows, or nothing if it needs no channel there.
 * @type {(voice: Voice, step: number, timeline: Timeline) => number[] | undefined}
 */
function playStep(voice, step, timeline) {
  const [start, values] = [timeline.stepStart(step), voice.valuesAt(step)];
  const rows = Array.from({ length: timeline.stepRows(step) }, (_, row) => values[row] ?? 0);
  const isNeeded = (voice.until > start && rows[0] >= 0) || rows.some((value) => value >= 1);
  rows.forEach((value, row) => {
    if (Math.trunc(value)) voice.until = start + row + (value > 0 ? voice.rows : 0);
  });
  return isNeeded ? rows : undefined;
}

/**
 * Shares out the channels, step by step, since ZzFXM's time goes with their number. A voice keeps
 * its channel while it sounds.
 * @param {Voice[]} voices
 * @param {Timeline} timeline
 * @returns {string[]} each step's pattern
 */
function patternsOf(voices, timeline) {
  /** @type {(Voice | undefined)[]} */
  let owners = [];
  return Array.from({ length: timeline.steps }, (_, step) => {
    const sounding = owners.map((voice) =>
      voice && voice.until > timeline.stepStart(step) ? voice : undefined,
    );
    const played = new Map(voices.map((voice) => [voice, playStep(voice, step, timeline)]));
    owners = sounding.map((voice) => (voice && played.get(voice) ? voice : undefined));
    for (const voice of voices) {
      if (!played.get(voice) || owners.includes(voice)) continue;
      owners[[...owners, undefined].indexOf(undefined)] = voice;
    }

    const length = Math.max(1, ...owners.map((voice, i) => (voice || sounding[i] ? i + 1 : 0)));
    const channels = Array.from({ length }, (_, i) => {
      const voice = owners[i];
      // The first channel gives the pattern its length.
      const rows = (voice && played.get(voice)) ?? Array(i ? 1 : timeline.stepRows(step)).fill(0);
      if (sounding[i] && sounding[i] !== voice && rows[0] < 1) rows[0] = -1;
      const values = [voice?.instrument, voice?.pan, ...rows];
      return listText(values.map((value) => value || undefined));
    });
    return `[${channels}]`;
  });
}

/** @param {SongPiece} piece */
export function toZzfxm({ song, warnings }) {
  checkFit(song);
  const [rowLen, tracks, extras] = song;
  /** @type {Map<string, string>} */
  const instruments = new Map();
  const voices = tracks.flatMap((track) => voicesOf(track, song, instruments));
  if (!voices.length) refuse('the song has no notes', 'ZzFXM');
  warnings.push(...lossesOf(song));

  const steps = patternsOf(voices, new Timeline(song));
  const patterns = [...new Set(steps)];
  const bpm = bpmFor(Math.round(rowLen));
  const names = [...instruments.values()];
  const metadata = scriptJson({
    title: extras?.title,
    author: extras?.author,
    instruments: names.some(Boolean) ? names : undefined,
  });
  const parts = [
    `[${[...instruments.keys()]}]`,
    `[${patterns}]`,
    `[${steps.map((pattern) => patterns.indexOf(pattern))}]`,
    ...(metadata === '{}' ? (bpm === DEFAULT_BPM ? [] : [bpm]) : [bpm, metadata]),
  ];
  return `[${parts}]\n`;
}
