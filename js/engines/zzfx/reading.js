// Checks a ZzFXM song, [instruments, patterns, sequence, BPM, metadata], and makes a score of it.

import { checkList, checkNumber, isRecord, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { MAX_PATTERN_ROWS, MAX_STEPS } from '../../base/limits.js';
import { MAX_TITLE_LENGTH } from '../../song/extras.js';
import { DEFAULT_NOTE, SONG_RATE } from '../../song/score.js';
import { layRows, stretchesOf } from './channels.js';
import { checkZzfx, valuesOf, zzfxFrames } from './instrument.js';
import { tracksOf } from './tracks.js';

/**
 * @import { Channel, Step, Stretch } from './channels.js'
 * @import { Zzfx } from './instrument.js'
 */

export const DEFAULT_BPM = 125;
/** The note that has an instrument's own frequency. */
export const PLAIN_NOTE = 12;

const MOST_CHANNELS = 256;
const MOST_ROWS = 2 ** 21; // of all channels together
const HIGHEST_NOTE = 255;
const A4 = 144;

// What a fade leaves is 40 dB down. It is kept only where it has this share of a song's energy.
const LEAST_RESIDUE = 1e-6;

/** @param {number} bpm */
export const rowLenAt = (bpm) => Math.trunc(((SONG_RATE / bpm) * 60) / 4);

/**
 * Makes each item of a list when it is first asked for, so that one which is never played is no fault.
 * @template T
 * @param {unknown} value
 * @param {string} thing
 * @param {(item: unknown[], place: string) => T} make
 * @returns {(index: unknown, asker: string) => T}
 */
function lazily(value, thing, make) {
  const list = checkList(value, `the song's ${thing}s`, Infinity, `${thing}s`);
  const made = new Map();
  return (index, asker) => {
    if (made.has(index)) return made.get(index);
    const item = typeof index === 'number' ? list[index] : undefined;
    if (!item) {
      const expected = `the number, from 0, of one that the song has; it has ${list.length}`;
      throw wrongValue(index, `${asker}: the ${thing}`, expected);
    }
    const place = `${thing} ${index}`;
    return made.set(index, make(checkList(item, place, Infinity, 'values'), place)).get(index);
  };
}

/** @type {(values: unknown[], place: string, warnings: string[]) => Zzfx} */
function checkSongInstrument(values, place, warnings) {
  // ZzFXM multiplies the frequency before it looks for a default, and the wave then stays at 0.
  const isStill = values[2] === null || values[2] === undefined;
  const still = isStill && { frequency: 0, shape: 0, slide: 0, deltaSlide: 0, pitchJump: 0 };
  return checkZzfx({ engine: 'zzfx', values, ...still, zzfxm: true }, place, warnings);
}

/**
 * @param {unknown} value
 * @param {string} place
 * @param {(index: unknown, asker: string) => unknown} instrumentAt
 * @returns {Channel}
 */
function checkChannel(value, place, instrumentAt) {
  const [instrument, pan, ...given] = checkList(value, place, Infinity, 'rows');
  const rows = given.map((row, i) =>
    row ? checkNumber(row, `${place}, row ${i}`, -1e9, HIGHEST_NOTE) : 0,
  );
  if (rows.some((row) => row >= 1)) instrumentAt(instrument ?? 0, place);
  return {
    instrument: /** @type {number} */ (instrument ?? 0),
    pan: checkNumber(pan ?? 0, `${place}: the pan`, -1000, 1000),
    rows,
  };
}

/**
 * @param {unknown} sequence
 * @param {(index: unknown, asker: string) => Step['channels']} patternAt
 * @returns {Step[]}
 */
function checkSequence(sequence, patternAt) {
  let start = 0;
  return checkList(sequence, 'the sequence', MAX_STEPS, 'steps').map((index, i) => {
    const step = { start, channels: patternAt(index ?? 0, `step ${i} of the sequence`) };
    if (!step.channels[0])
      throw new KilotoneError('invalid', `pattern ${index ?? 0} has no first channel`);
    start += step.channels[0].rows.length;
    return step;
  });
}

/** Each channel's rows, up to the first channel that no step has. @param {Step[]} steps */
function layChannels(steps) {
  let count = 0;
  for (const { channels } of steps) {
    for (const channel of channels) count += channel?.rows.length ?? 0;
    if (count > MOST_ROWS)
      throw new KilotoneError('limit', `its channels have over the limit of ${MOST_ROWS} rows`);
  }
  const laid = [];
  while (steps.some(({ channels }) => channels[laid.length]))
    laid.push(layRows(steps, laid.length));
  return laid;
}

/** The rows of the score's steps: the patterns', cut up if they are long. @type {(steps: Step[], end: number) => number[]} */
const stepRowsOf = (steps, end) =>
  steps.flatMap(({ start }, i) => {
    const rows = (steps[i + 1]?.start ?? end) - start;
    return Array.from({ length: Math.ceil(rows / MAX_PATTERN_ROWS) }, (_, part) =>
      Math.min(rows - part * MAX_PATTERN_ROWS, MAX_PATTERN_ROWS),
    );
  });

/**
 * Roughly: as if a note kept its level to its end.
 * @type {(stretch: Stretch, instrument: Zzfx, rows: number) => number}
 */
function energyOf({ volumes, start, end }, { volume = 1 }, rows) {
  const heard = Math.min(end, start + rows) - volumes[0][0];
  return heard * (volume * volumes[0][1]) ** 2;
}

/**
 * Names the note nearest to an instrument's frequency as its root, so that the score shows the
 * pitches that are heard.
 * @type {(instrument: Zzfx, stretches: Stretch[]) => Zzfx}
 */
function withRoot(instrument, stretches) {
  const { frequency } = valuesOf(instrument);
  const nearest = frequency > 0 ? A4 + Math.round(12 * Math.log2(frequency / 440)) : DEFAULT_NOTE;
  const highest = stretches.reduce((most, { note }) => Math.max(most, note), PLAIN_NOTE);
  const root = Math.min(Math.max(nearest, PLAIN_NOTE), HIGHEST_NOTE + PLAIN_NOTE - highest);
  return { ...instrument, root };
}

/** @param {unknown} value */
const textOf = (value) => (typeof value === 'string' ? value.slice(0, MAX_TITLE_LENGTH) : '');

/**
 * @param {unknown[]} song
 * @param {string[]} warnings
 * @returns {unknown[]} a song that is yet to be checked
 */
export function fromZzfxm([instruments, patterns, sequence, bpm, metadata], warnings) {
  const rowLen = rowLenAt(checkNumber(bpm ?? DEFAULT_BPM, 'the BPM', 1, 100000));
  const instrumentAt = lazily(instruments, 'instrument', (values, place) => {
    const instrument = checkSongInstrument(values, place, warnings);
    return { instrument, frames: zzfxFrames(instrument) };
  });
  const patternAt = lazily(patterns, 'pattern', (channels, place) =>
    checkList(channels, place, MOST_CHANNELS, 'channels').map((channel, i) =>
      channel ? checkChannel(channel, `${place}, channel ${i}`, instrumentAt) : undefined,
    ),
  );
  const steps = checkSequence(sequence, patternAt);
  const laid = layChannels(steps);
  let end = 0;
  for (const rows of laid) for (const { at } of rows) end = Math.max(end, at + 1);

  const all = laid.flatMap((rows, channel) =>
    stretchesOf(rows, rowLen, (index) => instrumentAt(index, '').frames).map((stretch) =>
      Object.assign(stretch, { channel }),
    ),
  );
  const energies = [0, 0];
  for (const stretch of all) {
    const { instrument, frames } = instrumentAt(stretch.instrument, '');
    energies[Number(stretch.isResidue)] += energyOf(stretch, instrument, frames / rowLen);
  }
  const keepsResidue = energies[1] > LEAST_RESIDUE * energies[0];
  const heard = all.filter(({ isResidue }) => keepsResidue || !isResidue);

  const { title, author, instruments: names } = isRecord(metadata) ? metadata : Object();
  const played = [...new Set(heard.map(({ instrument }) => instrument))].sort((a, b) => a - b);
  const parts = played.map((index) => {
    const stretches = heard.filter(({ instrument }) => instrument === index);
    const instrument = withRoot(instrumentAt(index, '').instrument, stretches);
    const name = Array.isArray(names) ? textOf(names[index]) : '';
    return { instrument, name, stretches, transpose: Number(instrument.root) - PLAIN_NOTE };
  });
  const stepRows = stepRowsOf(steps, end);
  const patternRows = Math.max(1, ...stepRows);
  const extras = { title: textOf(title), author: textOf(author), patternRows, stepRows };
  return [rowLen, tracksOf(parts, stepRows, warnings), extras];
}
