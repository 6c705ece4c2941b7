// What a piece is, and what it can be written as.

import { wrongValue } from './check.js';
import { GET_CHANNELS, GET_FRAMES, GET_RATE } from './core/abi.js';
import { runtime } from './core/full.js';
import { KilotoneError } from './error.js';
import { jobToC } from './formats/c-piece.js';
import { kindOf } from './kinds/index.js';
import { load } from './load.js';
import { jobFor } from './render.js';

/** @import { Source } from './load.js' */

/**
 * pl_synth's structs where they can hold the piece, and otherwise kilotone's own.
 * @param {import('./kinds/kind.js').Piece} piece
 */
async function toCHeader(piece) {
  const kind = kindOf(piece);
  try {
    if (kind.writers['.h']) return await kind.writers['.h'](piece);
  } catch (error) {
    if (!(error instanceof KilotoneError && error.code === 'unsupported')) throw error;
  }
  return jobToC(await kind.job(piece, {}));
}

/**
 * Writes a piece in the format that a file name's extension stands for.
 * @param {Source} source
 * @param {string} format such as 'json' or '.json'
 * @returns {Promise<string | Uint8Array>}
 */
export async function convert(source, format) {
  if (typeof format !== 'string')
    throw wrongValue(format, 'the format', "one such as 'json'", 'option');
  const piece = await load(source);
  /** @type {import('./kinds/kind.js').Kind['writers']} */
  const writers = { ...kindOf(piece).writers, '.h': toCHeader };
  const extension = `.${format.replace(/^\./, '').toLowerCase()}`;
  if (Object.hasOwn(writers, extension)) return writers[extension](piece);
  const known = Object.keys(writers).join(', ');
  throw new KilotoneError(
    'unsupported',
    `this kind of piece (${piece.kind}) cannot be written as ${extension}, only as ${known}`,
  );
}

/**
 * What a piece is, its length and its contents, as plain JSON.
 * @param {Source} source
 * @returns {Promise<{ kind: string, rate: number, channels: number, frames: number | null,
 *   seconds: number | null, warnings: string[], [detail: string]: any }>}
 */
export async function info(source) {
  const piece = await load(source);
  const [rate, channels, frames] = await runtime.inspect(await jobFor(piece, {}), (stream) =>
    [GET_RATE, GET_CHANNELS, GET_FRAMES].map((key) => stream.get(key)),
  );
  const isKnown = frames < Infinity;
  return {
    kind: piece.kind,
    seconds: isKnown ? Math.round((frames / rate) * 1000) / 1000 : null,
    frames: isKnown ? frames : null,
    rate,
    channels,
    ...(await kindOf(piece).describe(piece)),
    warnings: piece.warnings,
  };
}
