// Reads an IN: a file, a link or standard input.

import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { contentsOf, load } from '../api/load.js';
import { KilotoneError } from '../base/error.js';
import { MAX_INPUT_BYTES } from '../base/limits.js';
import { findLink } from '../link/find.js';
import { protectInput } from './replacing.js';
import { about, warn } from './report.js';

/**
 * @import { FileOptions, Source } from '../api/load.js'
 * @import { LoadOptions } from '../core/options.js'
 * @import { Piece } from '../engines/engine.js'
 */

/** @param {string} input */
export const isLink = (input) =>
  !existsSync(input) &&
  (/^(\w+:\/\/|#)/.test(input) || (!/\.\w+$/.test(input) && Boolean(findLink(input))));

/** @param {string} path */
export function statsOf(path) {
  try {
    return statSync(path);
  } catch {
    // Reading or writing it will tell why.
    return undefined;
  }
}

/** What messages call an input. @param {string} input */
export function nameOf(input) {
  if (input === '-') return 'standard input';
  return isLink(input) && input.length > 48 ? `${input.slice(0, 45)}...` : input;
}

/**
 * Stops soon after the limit, since a pipe or a device may have no end.
 * @param {string} path
 */
export async function readBytes(path) {
  protectInput(path);
  const stats = path === '-' ? undefined : statSync(path);
  if (stats?.isFile() && stats.size <= MAX_INPUT_BYTES) return readFileSync(path);
  const chunks = [];
  let length = 0;
  for await (const chunk of stats ? createReadStream(path) : process.stdin) {
    length += chunk.length;
    if (length > MAX_INPUT_BYTES)
      throw new KilotoneError('limit', 'it is over the limit of 32 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/**
 * Has one of the library's functions load an input. Its errors do not yet name the input.
 * @template T
 * @param {string} input
 * @param {LoadOptions} options
 * @param {(source: Source, options: FileOptions) => Promise<T>} loader
 */
async function read(input, options, loader) {
  if (isLink(input)) {
    if (findLink(input)) return loader(input, options);
    throw new KilotoneError(
      'unknown-format',
      'the link has no song after a #; nothing is downloaded',
    );
  }
  const name = input === '-' ? 'stdin' : input;
  return loader(await readBytes(input), { ...options, name }).catch((error) => {
    error.message = error.message.replace(`${name}: `, '');
    throw error;
  });
}

/** @type {(input: string, options: LoadOptions) => Promise<Piece>} */
export const readPiece = (input, options) => read(input, options, load);

/**
 * Every piece of an input, with its number and what messages call it.
 * @param {string} input
 * @param {LoadOptions} options
 */
export function readAllPieces(input, options) {
  const file = nameOf(input);
  return about(file, () =>
    read(input, options, async (source, fileOptions) => {
      const contents = await contentsOf(source, fileOptions);
      const { pieces, warnings } = await contents.all();
      warn(file, warnings);
      const numbers = new Map(contents.items.map(({ name, number }) => [name, number]));
      return pieces.map((piece) => ({
        piece,
        number: numbers.get(piece.name),
        label: numbers.size > 1 ? `${file}: ${piece.name}` : file,
      }));
    }),
  );
}

/**
 * Loads an input, passes on its warnings, and runs work on it.
 * @template T
 * @param {string} input
 * @param {LoadOptions} options
 * @param {(piece: Piece) => Promise<T>} work
 */
export function withPiece(input, options, work) {
  const name = nameOf(input);
  return about(name, async () => {
    const piece = await readPiece(input, options);
    const result = await work(piece);
    warn(name, piece.warnings);
    return result;
  });
}
