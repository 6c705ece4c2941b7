// SoundBox's files: songs of versions 1 to 14, and instruments of versions 1 to 3.

import { joinBytes } from '../../base/bytes.js';
import { checkInteger } from '../../base/check.js';
import { compress, decompress } from '../../base/compression.js';
import { KilotoneError } from '../../base/error.js';
import { COLUMNS, importSong } from './import.js';
import { patchOf } from './instrument.js';
import { isSweep, layoutOf, SWEEP_WHEN_ON } from './values.js';

/** @import { Draft } from '../engine.js' */

/** What the editor has room for. */
export const SBOX_LIMITS = { tracks: 16, steps: 500, patterns: 36, rows: 255 };

const SONG_SIGNATURE = 'SBox';
const INSTRUMENT_SIGNATURE = 'SBxI';
const SONG_VERSION = 14;
const INSTRUMENT_VERSION = 3;

const UNPACKED = 0;
const RUNS = 1;
const DEFLATED = 2;
const RUN_MARK = 254;
// More than the fullest song has.
const MOST_BYTES = 2 ** 20;

const HERTZ_A_CUTOFF = 43.23529;
const SAW = 2;

/** Before version 6, where each of the 26 values stood in the file. */
const OLDEST_ORDER = [
  2, 3, 1, 0, 6, 7, 8, 5, 4, 9, 10, 11, 12, 17, 18, 19, 25, 24, 23, 22, 20, 21, 16, 15, 14, 13,
];

const cutShort = () => new KilotoneError('truncated', 'the SoundBox file is cut short or damaged');

class Fields {
  #bytes;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  take(count = this.#bytes.length) {
    if (count > this.#bytes.length) throw cutShort();
    const taken = this.#bytes.subarray(0, count);
    this.#bytes = this.#bytes.subarray(count);
    return taken;
  }

  /** Little-endian. */
  number(size = 1) {
    return this.take(size).reduceRight((sum, byte) => sum * 256 + byte, 0);
  }
}

/** @param {Uint8Array} bytes */
function expandRuns(bytes) {
  const out = new Uint8Array(MOST_BYTES);
  let length = 0;
  for (let at = 0; at < bytes.length && length < MOST_BYTES; at++) {
    let byte = bytes[at];
    // A count of 0 stands for the mark itself.
    const count = byte === RUN_MARK ? bytes[++at] : 0;
    if (count) byte = bytes[++at];
    if (at >= bytes.length) throw cutShort();
    out.fill(byte, length, length + (count || 1));
    length += count || 1;
  }
  return out.subarray(0, length);
}

/** Reads the byte that names the packing, and undoes that. @param {Fields} file */
async function unpacked(file) {
  const packing = checkInteger(file.number(), "the SoundBox file's packing", UNPACKED, DEFLATED);
  if (packing === UNPACKED) return file;
  const bytes =
    packing === RUNS ? expandRuns(file.take()) : await decompress(file.take(), 'deflate-raw');
  if (!bytes) throw cutShort();
  return new Fields(bytes);
}

/**
 * @param {Fields} file
 * @param {number} latest
 */
function readVersion(file, latest) {
  const version = file.number();
  if (version >= 1 && version <= latest) return version;
  const known = `kilotone reads versions 1 to ${latest}`;
  throw new KilotoneError('unsupported', `it is a SoundBox file of version ${version}; ${known}`);
}

/**
 * @param {Fields} file
 * @param {string[]} names
 * @param {number} version of a song
 */
function readPatch(file, names, version) {
  /** @param {string} name */
  const readValue = (name) => {
    if (version < 5 && name === 'cutoff') return Math.round(file.number(2) / HERTZ_A_CUTOFF);
    if (version < 5 && ['attack', 'sustain', 'release'].includes(name))
      return Math.round(Math.sqrt(file.number(4)) / 2);
    if (version < 7 && name === 'resonance') return 255 - file.number();
    return file.number() * (version < 13 && isSweep(name) ? SWEEP_WHEN_ON : 1);
  };
  const order = version < 6 ? OLDEST_ORDER.map((index) => names[index]) : names;
  const patch = patchOf(Object.fromEntries(order.map((name) => [name, readValue(name)])));
  if (version >= 3) return patch;
  // The saw was half as loud, and the drive counted from no change.
  for (const level of ['osc1Volume', 'osc2Volume', 'lfoAmount']) {
    const waveform = level.replace(/Volume|Amount/, 'Waveform');
    if (patch[waveform] === SAW) patch[level] = Math.ceil(patch[level] / 2);
  }
  return { ...patch, drive: Math.min(patch.drive + 32, 255) };
}

/**
 * @param {Fields} file
 * @param {number} version
 */
function readSong(file, version) {
  const rowLen = file.number(4);
  const end = version < 12 ? file.number() + 2 : file.number(2);
  const steps = checkInteger(end, 'endPattern', 0, SBOX_LIMITS.steps - 1) + 1;
  const rows = version < 10 ? 32 : checkInteger(file.number(), 'patternLen', 1, SBOX_LIMITS.rows);
  const count =
    version < 12 ? 8 : checkInteger(file.number(), 'numChannels', 1, SBOX_LIMITS.tracks);
  const names = layoutOf(version < 11 ? 26 : version < 14 ? 28 : 29);

  /** @returns {import('./import.js').Track} */
  const readTrack = () => ({
    patch: readPatch(file, names, version),
    sequence: [...file.take(version < 9 ? 48 : version < 12 ? 128 : steps)],
    patterns: Array.from({ length: version < 9 ? 10 : SBOX_LIMITS.patterns }, () => ({
      notes: file.take(version < 2 ? rows : COLUMNS * rows),
      commands: file.take(version < 4 ? 0 : 2 * rows),
    })),
    change: (index, value) => (names[index] ? { [names[index]]: value } : undefined),
  });
  const tracks = Array.from({ length: count }, readTrack);
  return importSong({ rowLen, patternRows: rows, steps, tracks });
}

/**
 * @param {Uint8Array} bytes
 * @returns {Promise<Draft | undefined>} nothing if it has neither signature
 */
export async function readSbox(bytes) {
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  const file = new Fields(bytes.subarray(4));
  if (signature === SONG_SIGNATURE) {
    const version = readVersion(file, SONG_VERSION);
    return { kind: 'song', song: readSong(version < 8 ? file : await unpacked(file), version) };
  }
  if (signature !== INSTRUMENT_SIGNATURE) return undefined;
  // Its versions came with the last three of a song's.
  const version = readVersion(file, INSTRUMENT_VERSION) + SONG_VERSION - INSTRUMENT_VERSION;
  const names = layoutOf(version < 14 ? 28 : 29);
  return { kind: 'instrument', instrument: readPatch(await unpacked(file), names, version) };
}

/** @param {import('./export.js').Data} data within SBOX_LIMITS */
export async function writeSbox({ songData, rowLen, patternLen, endPattern, numChannels }) {
  const rest = { n: Array(COLUMNS * patternLen).fill(0), f: Array(2 * patternLen).fill(0) };
  const tracks = songData.map(({ i, p, c }) => {
    const patterns = Array.from({ length: SBOX_LIMITS.patterns }, (_, k) => c[k] ?? rest);
    return Uint8Array.from([i, p, ...patterns.flatMap(({ n, f }) => [n, f])].flat());
  });
  const head = [Uint32Array.of(rowLen), Uint16Array.of(endPattern)];
  const body = joinBytes([...head, Uint8Array.of(patternLen, numChannels), ...tracks]);
  return joinBytes([
    new TextEncoder().encode(SONG_SIGNATURE),
    Uint8Array.of(SONG_VERSION, DEFLATED),
    await compress(body, 'deflate-raw'),
  ]);
}
