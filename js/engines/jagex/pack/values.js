// A tone as a row of a table, with all worked out that does not change from frame to frame.

import { waveNumber } from '../effect.js';
import { filterValues, listText } from './filter.js';

/** @import { Envelope, Point, Tone } from '../effect.js' */

export const JAGEX_RATE = 22050;
export const NOISE = 4;

const HEARD_HARMONICS = 5;
const SHORTEST_MS = 10;
const TENTH_OF_A_SEMITONE = 1.0057929410678534;

/** @param {number} ms */
export const framesOf = (ms) => Math.floor((ms * JAGEX_RATE) / 1000);

/** @param {Envelope} envelope */
const oscillates = ({ wave }) => waveNumber(wave) <= NOISE;

/** @type {(tone: Tone | null) => tone is Tone} */
export const isHeard = (tone) =>
  !!tone && tone.duration >= SHORTEST_MS && tone.harmonics.length > 0 && oscillates(tone.pitch);

/** As Java casts. @param {number} value */
const truncate = (value) => Math.max(-(2 ** 31), Math.min(value, 2 ** 31 - 1)) | 0;

/**
 * An envelope as levels, with the frames from each to the next between them.
 * @param {Point[]} points
 * @param {number} frames
 */
function linesText([[, first], ...points], frames) {
  const lines = [first];
  let reached = 0;
  for (const [position, level] of points) {
    // A point that is already past still takes a frame.
    const length = Math.max(Math.floor((position * frames) / 65536) - reached, 1);
    lines.push(length, level);
    reached += length;
  }
  while (lines.at(-1) === lines.at(-3)) lines.length -= 2;
  return listText(lines);
}

/**
 * A part that a tone lacks has 0 for the value that the script tests.
 * @param {Tone} tone
 * @param {boolean} isDesigned whether the script designs filters
 */
export function toneValues(tone, isDesigned) {
  const { pitch, gate, echo, filter } = tone;
  const frames = framesOf(tone.duration);
  const framesAMs = frames / tone.duration;
  /** @param {Envelope} envelope */
  const lines = ({ points }) => linesText(points, frames);
  /** @type {(envelope: Envelope) => number} */
  const rangeOf = ({ from, to }) => (to - from) | 0;
  /** A phase's step in each frame. @param {number} hertz */
  const stepOf = (hertz, ratio = 1) => truncate((hertz * 32.768 * ratio) / framesAMs);
  /** @param {'vibrato' | 'tremolo'} name */
  const modulator = (name) => {
    const { rate, depth } = tone[name] ?? {};
    if (!rate || !depth || !oscillates(rate)) return { [`${name}Wave`]: 0 };
    return {
      [`${name}Wave`]: waveNumber(rate.wave),
      [`${name}Base`]: stepOf(rate.from),
      [`${name}Span`]: stepOf(rangeOf(rate)),
      [`${name}Rates`]: rangeOf(rate) ? lines(rate) : '[0]',
      [`${name}Depths`]: lines(depth),
    };
  };
  // The filter looks ahead, so its tone is begun early.
  const lead = 2 * (filter?.zeros.length ?? 0);
  const echoDelay = echo?.volume ? truncate(echo.delay * framesAMs) : 0;
  return {
    harmonics: tone.harmonics.slice(0, HEARD_HARMONICS).map(({ volume, offset, delay }) => ({
      span: stepOf(rangeOf(pitch), TENTH_OF_A_SEMITONE ** offset),
      gain: truncate((volume * 16384) / 100),
      delay: truncate(delay * framesAMs),
    })),
    row: {
      frames,
      wave: waveNumber(pitch.wave),
      base: stepOf(pitch.from),
      pitches: rangeOf(pitch) ? lines(pitch) : '[0]',
      volumes: lines(tone.volume),
      onset: framesOf(tone.start) - lead,
      lead,
      ...(filter ? filterValues(filter, isDesigned) : { [isDesigned ? 'gains' : 'zeros']: 0 }),
      ...(filter && { sweeps: filter.points ? linesText(filter.points, frames + 1) : '[0]' }),
      echoDelay,
      ...(echoDelay && { echoVolume: echo?.volume }),
      ...modulator('vibrato'),
      ...modulator('tremolo'),
      gateTimes: gate ? `[${lines(gate.closed)},${lines(gate.open)}]` : 0,
      ...(gate && { gateBase: gate.closed.from, gateSpan: rangeOf(gate.closed) }),
    },
  };
}
