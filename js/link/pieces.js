// Turns a piece into a link and back. docs/links.md has the format.

import { compress, decompress } from '../base/compression.js';
import { KilotoneError } from '../base/error.js';
import { MAX_INPUT_BYTES, MAX_PATTERN_ROWS, MAX_TRACKS } from '../base/limits.js';
import { ENGINES, versionOfInstrument } from '../engines/index.js';
import { PATTERN_ROWS } from '../song/score.js';
import { Cells } from './cells.js';
import { frame, unframe } from './frame.js';
import { Model, PLAIN, TooLarge } from './model.js';
import {
  PRIMER_INSTRUMENTS,
  PRIMER_SONG_EXTRAS,
  PRIMER_TEXT,
  PRIMER_TRACK_EXTRAS,
} from './primer.js';
import { Damaged, Decoder, Encoder } from './range.js';
import { SECOND_INSTRUMENTS, SECOND_SONG_EXTRAS, SECOND_TRACK_EXTRAS } from './second-primer.js';
import { Tracks } from './tracks.js';
import { Values } from './values.js';

/**
 * @import { Piece } from '../engines/engine.js'
 * @import { Song } from '../song/score.js'
 * @import { Coder } from './range.js'
 */

/** The kinds' names, by their numbers in a link. */
function kindNames() {
  const names = ['song', 'instrument'];
  for (const { kind } of ENGINES) if (kind) names[kind.linkNumber] = kind.name;
  return names;
}

// The paths of the values that have no key.
const [ROW_LEN, INSTRUMENT, TRACK_EXTRAS, SONG_EXTRAS, NOTE, TICK_RATE] = [1, 2, 3, 4, 5, 6];

// The contexts of plain numbers. Values and Tracks have those below.
const [KIND, TRACK_COUNT, DEFLATED_LENGTH] = [3, 4, 5];

// A longer file is deflated, which is quick, and makes a link too long to share either way.
const LONGEST_MODELLED_FILE = 65536;

/**
 * @param {Coder} coder
 * @param {number} version
 */
function primedModel(coder, version) {
  const model = new Model(version);
  const values = new Values(model);
  for (const instrument of PRIMER_INSTRUMENTS) values.value(instrument, INSTRUMENT);
  for (const extras of PRIMER_TRACK_EXTRAS) values.value(extras, TRACK_EXTRAS);
  for (const extras of PRIMER_SONG_EXTRAS) values.value(extras, SONG_EXTRAS);
  values.value(5513, ROW_LEN);
  values.value(147, NOTE);
  values.bytes(new TextEncoder().encode(PRIMER_TEXT));
  if (version > 1) {
    for (const instrument of SECOND_INSTRUMENTS) values.value(instrument, INSTRUMENT);
    for (const extras of SECOND_TRACK_EXTRAS) values.value(extras, TRACK_EXTRAS);
    for (const extras of SECOND_SONG_EXTRAS) values.value(extras, SONG_EXTRAS);
  }
  model.coder = coder;
  return { model, values };
}

/** @type {(parts: unknown[], extras: unknown) => unknown[]} */
const withExtras = (parts, extras) => (extras ? [...parts, extras] : parts);

/**
 * @param {ReturnType<typeof primedModel>} primed
 * @param {number} version
 * @param {Song} [given] nothing when reading
 */
function codeSong({ model, values }, version, given) {
  const rowLen = values.value(given?.[0], ROW_LEN);
  const codeExtras = () => values.value(given?.[2] ?? 0, SONG_EXTRAS);
  // In version 2 they come first, since they say how long a pattern is.
  const first = version > 1 ? codeExtras() : undefined;
  const rows = first?.patternRows ?? PATTERN_ROWS;
  const count = model.number(PLAIN, given?.[1].length, [TRACK_COUNT]);
  if (
    version > 1 &&
    (count > MAX_TRACKS || !Number.isInteger(rows) || rows < 1 || rows > MAX_PATTERN_ROWS)
  )
    throw new Damaged();
  const notes = version > 1 ? new Cells(model, values, rows) : new Tracks(model);
  const tracks = [];
  for (let i = 0; i < count; i++) {
    /** @type {any[]} */
    const [instrument, sequence, patterns, extras = 0] = given?.[1][i] ?? [];
    const track = [values.value(instrument, INSTRUMENT), ...notes.next(sequence, patterns)];
    tracks.push(withExtras(track, values.value(extras, TRACK_EXTRAS)));
  }
  return withExtras([rowLen, tracks], version > 1 ? first : codeExtras());
}

/**
 * Writes a piece, or reads one. With `deflated` in it, that stands for its bytes or its JSON.
 * @param {Coder} coder
 * @param {number} version
 * @param {any} given an empty object when reading
 * @returns {any}
 */
function codePiece(coder, version, given) {
  const primed = primedModel(coder, version);
  const { model, values } = primed;
  const form = model.number(
    PLAIN,
    given.kind && 2 * kindNames().indexOf(given.kind) + (given.deflated ? 1 : 0),
    [KIND],
  );
  const kind = kindNames()[form >>> 1];
  if (!kind) {
    throw new KilotoneError(
      'newer-version',
      'the link holds a kind of piece from a newer kilotone',
    );
  }
  const isFile = kind !== 'song' && kind !== 'instrument';
  const tickRate = isFile ? values.value(given.tickRate ?? 0, TICK_RATE) : 0;
  if (typeof tickRate !== 'number') throw new Damaged();
  const head = { kind, ...(tickRate ? { tickRate } : {}) };
  if (form % 2) {
    const length = model.number(PLAIN, given.deflated?.length, [DEFLATED_LENGTH]);
    if (length > MAX_INPUT_BYTES) throw new TooLarge();
    const deflated = new Uint8Array(length).map((_, i) => coder.byte(given.deflated?.[i]));
    return { ...head, isFile, deflated };
  }
  if (isFile) return { ...head, bytes: values.bytes(given.bytes) };
  if (kind === 'song') return { kind, song: codeSong(primed, version, given.song) };
  return {
    kind,
    instrument: values.value(given.instrument, INSTRUMENT),
    note: values.value(given.note, NOTE),
    rowLen: values.value(given.rowLen, ROW_LEN),
  };
}

/** The oldest that holds it. @param {Piece} piece */
function versionFor(piece) {
  if (piece.kind === 'song') return piece.song[2]?.version ?? 1;
  return piece.kind === 'instrument' ? versionOfInstrument(piece.instrument) : 1;
}

/**
 * @param {Piece & { deflated?: Uint8Array }} piece
 * @returns {string | undefined} nothing if it is too large
 */
function write(piece) {
  const encoder = new Encoder();
  const version = versionFor(piece);
  try {
    codePiece(encoder, version, piece);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
  return frame(encoder.finish(), version);
}

/** @param {Piece} piece */
function plainBytesOf(piece) {
  if ('bytes' in piece) return piece.bytes;
  const value =
    piece.kind === 'song'
      ? piece.song
      : { instrument: piece.instrument, note: piece.note, rowLen: piece.rowLen };
  return new TextEncoder().encode(JSON.stringify(value));
}

/** @param {Piece} piece a loaded one */
export async function packPiece(piece) {
  const isLong = 'bytes' in piece && piece.bytes.length > LONGEST_MODELLED_FILE;
  const modelled = !isLong && write(piece);
  if (modelled) return modelled;
  const bytes = plainBytesOf(piece);
  const link =
    bytes.length <= MAX_INPUT_BYTES &&
    write({ ...piece, deflated: await compress(bytes, 'deflate') });
  // `load` would not take it back.
  if (!link || link.length > MAX_INPUT_BYTES) {
    throw new KilotoneError('limit', 'its link would be over the limit of 32 MiB');
  }
  return link;
}

/**
 * @param {string} fragment
 * @returns {Promise<unknown>} a piece that is yet to be checked, or the text of one; nothing if the
 *   link is cut short or damaged
 */
export async function unpackPiece(fragment) {
  const content = unframe(fragment);
  if (!content) return undefined;
  try {
    const decoder = new Decoder(content.digits);
    const { deflated, isFile, ...piece } = codePiece(decoder, content.version, {});
    if (!decoder.isAtEnd) throw new Damaged();
    if (!deflated) return piece;
    const bytes = await decompress(deflated, 'deflate');
    if (!bytes) throw new Damaged();
    return isFile ? { ...piece, bytes } : new TextDecoder().decode(bytes);
  } catch (error) {
    if (error instanceof Damaged) throw new KilotoneError('invalid', 'the link is damaged');
    if (error instanceof TooLarge)
      throw new KilotoneError('limit', 'the link unpacks to more than the limit');
    throw error;
  }
}
