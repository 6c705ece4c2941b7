// What a piece is, and what it can be written as.

import { wrongValue } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { GET_CHANNELS, GET_FRAMES, GET_RATE } from '../core/abi.js';
import { jobToC } from '../core/c-piece.js';
import { runtime } from '../core/full.js';
import { silenceWarnings } from '../core/silence.js';
import { engineName } from '../song/instruments.js';
import { FORMATS } from './formats.js';
import { KINDS, kindOf } from './kinds.js';
import { load } from './load.js';
import { jobFor } from './render.js';

/**
 * @import { LoadOptions } from '../core/options.js'
 * @import { Piece, Writers } from '../engines/engine.js'
 * @import { Source } from './load.js'
 */

/**
 * An engine's own structs where they can hold the piece, and otherwise kilotone's.
 * @param {Piece} piece
 * @param {Writers[string]} [writeOwn]
 */
async function toCHeader(piece, writeOwn) {
  try {
    if (writeOwn) return await writeOwn(piece);
  } catch (error) {
    if (!(error instanceof KilotoneError && error.code === 'unsupported')) throw error;
  }
  return jobToC(await kindOf(piece).job(piece, {}));
}

/**
 * What a piece can be written as.
 * @param {Piece} piece
 * @returns {Writers}
 */
export function writersOf(piece) {
  const added = FORMATS.map(({ name, songWriters, instrumentWriters }) => {
    if (piece.kind === 'song') return songWriters;
    return (
      piece.kind === 'instrument' && engineName(piece.instrument) === name && instrumentWriters
    );
  });
  /** @type {Writers} */
  const writers = Object.assign({}, kindOf(piece).writers, ...added);
  return { ...writers, '.h': () => toCHeader(piece, writers['.h']) };
}

/** Every extension that some piece can be written as. */
export function writtenExtensions() {
  const all = [
    ...KINDS.map(({ writers }) => writers),
    ...FORMATS.flatMap(({ songWriters, instrumentWriters }) => [songWriters, instrumentWriters]),
  ];
  return Object.keys(Object.assign({}, ...all));
}

/**
 * Writes a piece in the format that a file name's extension stands for.
 * @param {Source} source
 * @param {string} format such as 'json' or '.json'
 * @param {LoadOptions} [options]
 * @returns {Promise<string | Uint8Array<ArrayBuffer>>}
 */
export async function convert(source, format, options) {
  if (typeof format !== 'string')
    throw wrongValue(format, 'the format', "one such as 'json'", 'option');
  const piece = await load(source, options);
  const writers = writersOf(piece);
  const extension = `.${format.replace(/^\./, '').toLowerCase()}`;
  if (Object.hasOwn(writers, extension))
    return /** @type {string | Uint8Array<ArrayBuffer>} */ (await writers[extension](piece));
  const owner = FORMATS.find(({ instrumentWriters }) => instrumentWriters?.[extension]);
  if (owner && piece.kind === 'instrument') {
    const expected = `${owner.name}, for a ${extension} file`;
    throw wrongValue(
      engineName(piece.instrument),
      "the instrument's engine",
      expected,
      'unsupported',
    );
  }
  const known = Object.keys(writers).join(', ');
  throw new KilotoneError(
    'unsupported',
    `this kind of piece (${piece.kind}) cannot be written as ${extension}, only as ${known}`,
  );
}

/**
 * What a piece is, its length and its contents, as plain JSON.
 * @param {Source} source
 * @param {LoadOptions} [options]
 * @returns {Promise<{ kind: string, rate: number, channels: number, frames: number | null,
 *   seconds: number | null, warnings: string[], [detail: string]: any }>}
 */
export async function info(source, options) {
  const piece = await load(source, options);
  const job = await jobFor(piece, {});
  const [rate, channels, frames, silence] = await runtime.inspect(
    await jobFor(piece, {}),
    (stream) =>
      /** @type {const} */ ([
        stream.get(GET_RATE),
        stream.get(GET_CHANNELS),
        stream.get(GET_FRAMES),
        silenceWarnings(stream),
      ]),
  );
  const isKnown = frames < Infinity;
  return {
    ...(piece.name !== undefined && { name: piece.name }),
    kind: piece.kind,
    seconds: isKnown ? Math.round((frames / rate) * 1000) / 1000 : null,
    frames: isKnown ? frames : null,
    rate,
    channels,
    ...(await kindOf(piece).describe(piece)),
    warnings: [...piece.warnings, ...(job.warnings ?? []), ...silence],
  };
}
