// An effect to and from the bytes of a .synth file. wasm/jagex/file.h has the layout.

import { KilotoneError } from '../../base/error.js';
import {
  checkEffect,
  flagsOfPairs,
  MAX_HARMONICS,
  MAX_PAIRS,
  MAX_TONES,
  MODULATORS,
  OLD_LAYOUT,
  waveNumber,
} from './effect.js';

/** @import { Effect, Envelope, Filter, Pair, Point, Tone } from './effect.js' */

// A short number takes one byte or, with this bit set, two. A signed one is stored with a bias.
const LONG_BIT = 0x8000;
const SIGNED_BIASES = [64, 16384];
const NO_BIASES = [0, 0];

/** @type {(value: number, bias: number) => boolean} */
const fitsOneByte = (value, bias) => value + bias >= 0 && value + bias < 128;

/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Past the end of the file it reads zeros, and `offset` shows how far it went. */
class SynthReader {
  offset = 0;
  #bytes;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  u8 = () => this.#bytes[this.offset++] ?? 0;
  u16 = () => (this.u8() << 8) | this.u8();
  s32 = () => (this.u16() << 16) | this.u16();
  points = () => times(this.u8(), () => [this.u16(), this.u16()]);
  envelope = () => ({ wave: this.u8(), from: this.s32(), to: this.s32(), points: this.points() });

  /** A zero byte stands in for what is absent. */
  isPresent() {
    if (this.#bytes[this.offset]) return true;
    this.offset++;
    return false;
  }

  filter() {
    const counts = this.u8();
    /** @type {Filter} */
    const filter = { gain: this.u16(), endGain: this.u16(), zeros: [], poles: [] };
    const flags = this.u8();
    /** @type {() => Pair} */
    const pair = () => ({ frequency: this.u16(), magnitude: this.u16() });
    filter.zeros = times(counts >> 4, pair);
    filter.poles = times(counts & 15, pair);
    [filter.zeros, filter.poles].forEach((pairs, side) => {
      for (const moving of pairs.filter((_, i) => (flags >> (side * MAX_PAIRS + i)) & 1))
        Object.assign(moving, { endFrequency: this.u16(), endMagnitude: this.u16() });
    });
    const points = flags || filter.gain !== filter.endGain ? this.points() : undefined;
    return { ...filter, points, spareFlags: flags & ~flagsOfPairs(filter) };
  }

  /** @param {boolean} hasFilter */
  tone(hasFilter) {
    /** @type {number[]} */
    const padded = [];
    let count = 0;
    const short = ([shortBias, longBias] = NO_BIASES) => {
      const isLong = this.#bytes[this.offset] >= 128;
      const value = isLong ? this.u16() - LONG_BIT - longBias : this.u8() - shortBias;
      if (isLong && fitsOneByte(value, shortBias)) padded.push(count);
      count++;
      return value;
    };

    /** @type {Record<string, unknown>} */
    const tone = { pitch: this.envelope(), volume: this.envelope() };
    for (const [name, first, second] of MODULATORS) {
      if (this.isPresent()) tone[name] = { [first]: this.envelope(), [second]: this.envelope() };
    }
    const harmonics = [];
    while (harmonics.length < MAX_HARMONICS) {
      const volume = short();
      if (!volume) break;
      harmonics.push({ volume, offset: short(SIGNED_BIASES), delay: short() });
    }
    return {
      ...tone,
      harmonics,
      echo: { delay: short(), volume: short() },
      duration: this.u16(),
      start: this.u16(),
      filter: hasFilter && this.isPresent() && this.filter(),
      padded,
    };
  }

  /** @param {Effect['layout']} layout */
  effect(layout) {
    const tones = times(MAX_TONES, () => this.isPresent() && this.tone(!layout));
    return { layout, tones, loop: { begin: this.u16(), end: this.u16() } };
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {Effect['layout']} layout
 */
function readLayout(bytes, layout) {
  const reader = new SynthReader(bytes);
  const effect = reader.effect(layout);
  if (reader.offset !== bytes.length) return undefined;
  try {
    return checkEffect(effect);
  } catch (error) {
    if (error instanceof KilotoneError) return undefined;
    throw error;
  }
}

/**
 * @param {Uint8Array} bytes
 * @returns {Effect | undefined} nothing if they are not a valid file; `load` can tell why
 */
export const fromSynth = (bytes) => readLayout(bytes, undefined) ?? readLayout(bytes, OLD_LAYOUT);

/**
 * Where an effect ends that starts at an offset in a longer file.
 * @type {(bytes: Uint8Array, offset: number, layout: Effect['layout']) => number}
 */
export function endOfEffect(bytes, offset, layout) {
  const reader = new SynthReader(bytes.subarray(offset));
  reader.effect(layout);
  return offset + reader.offset;
}

/**
 * A file of an effect whose layout is known, which no reader can take for the other layout.
 * @type {(bytes: Uint8Array, layout: Effect['layout']) => Uint8Array}
 */
export function standAlone(bytes, layout) {
  const effect = layout && readLayout(bytes, layout);
  return effect ? toSynth(effect) : bytes.slice();
}

/** @param {number} value */
const u16 = (value) => [(value >> 8) & 255, value & 255];

/** @param {number} value */
const s32 = (value) => [...u16(value >> 16), ...u16(value)];

/** @param {Point[]} points */
const pointBytes = (points) => [points.length, ...points.flat().flatMap(u16)];

/** @param {Envelope} envelope */
function envelopeBytes({ wave, from, to, points }) {
  return [waveNumber(wave), ...s32(from), ...s32(to), ...pointBytes(points)];
}

/** @param {Filter} filter */
function filterBytes({ gain, endGain, zeros, poles, points, spareFlags = 0 }) {
  /** @param {Pair[]} side */
  const flagsOf = (side) =>
    side.reduce((flags, pair, i) => flags | (Number('endFrequency' in pair) << i), 0);
  const pairs = [...zeros, ...poles];
  const values = [
    ...pairs.flatMap((pair) => [pair.frequency, pair.magnitude]),
    ...pairs.flatMap((pair) => [pair.endFrequency ?? [], pair.endMagnitude ?? []].flat()),
  ];
  return [
    (zeros.length << 4) | poles.length,
    ...[gain, endGain].flatMap(u16),
    flagsOf(zeros) | (flagsOf(poles) << MAX_PAIRS) | spareFlags,
    ...values.flatMap(u16),
    ...(points ? pointBytes(points) : []),
  ];
}

/** Without its filter. @param {Tone} tone */
function toneBytes(tone) {
  let count = 0;
  /** @param {number} value */
  function short(value, [shortBias, longBias] = NO_BIASES) {
    const isPadded = tone.padded?.includes(count++);
    return isPadded || !fitsOneByte(value, shortBias)
      ? u16(value + LONG_BIT + longBias)
      : [value + shortBias];
  }
  return [
    [tone.pitch, tone.volume].map(envelopeBytes),
    MODULATORS.map(([name]) => (tone[name] ? Object.values(tone[name]).flatMap(envelopeBytes) : 0)),
    tone.harmonics.flatMap(({ volume, offset, delay }) => [
      ...short(volume),
      ...short(offset, SIGNED_BIASES),
      ...short(delay),
    ]),
    tone.harmonics.length < MAX_HARMONICS ? short(0) : [],
    short(tone.echo?.delay ?? 0),
    short(tone.echo?.volume ?? 0),
    u16(tone.duration),
    u16(tone.start),
  ].flat(2);
}

/**
 * @param {Effect} effect as `checkEffect` returns it
 * @returns {Uint8Array}
 */
export function toSynth(effect) {
  const { layout, loop, tones } = effect;
  const slots = times(MAX_TONES, (i) => {
    const tone = tones[i];
    if (!tone) return [0];
    return toneBytes(tone).concat(layout ? [] : tone.filter ? filterBytes(tone.filter) : [0]);
  });
  const bytes = new Uint8Array([...slots, u16(loop?.begin ?? 0), u16(loop?.end ?? 0)].flat());
  // By chance, old bytes can also make sense in the later layout, which readers try first.
  const isAmbiguous = layout && readLayout(bytes, undefined);
  return isAmbiguous ? toSynth({ ...effect, layout: undefined }) : bytes;
}
