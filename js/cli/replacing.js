// Which existing files an output may replace: not an input, not a read-only file, and not one that is
// plainly of another sort.

import { accessSync, constants, fstatSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { contentsOf } from '../api/load.js';
import { KilotoneError } from '../base/error.js';
import { MAX_INPUT_BYTES } from '../base/limits.js';
import { decodeText } from '../base/text.js';
import { isName, Tokens } from '../base/tokens.js';
import { UsageError } from './report.js';

/**
 * What an output is.
 * @typedef {object} Sort
 * @property {string} label
 * @property {string} [extension] a file with this one is of the sort, whatever it holds
 * @property {(bytes: Buffer) => boolean | Promise<boolean>} matches whether another file is
 */

/** These say nothing of what a file holds: it may as well be a program or its settings. */
const GENERAL_EXTENSIONS = ['.json', '.js', '.h'];

/** The identities of the files that are read. Workers start with a copy. @type {Set<string>} */
const inputs = /** @type {any} */ (getEnvironmentData('inputs')) ?? new Set();
setEnvironmentData('inputs', inputs);

/**
 * What a regular file is known by, under any name.
 * @param {string | number} file a path or a descriptor
 */
export function identityOf(file) {
  try {
    const options = /** @type {const} */ ({ bigint: true });
    const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    return stats.isFile() && stats.ino ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Reading or writing it will tell why.
    return undefined;
  }
}

/** @param {string} path or - for standard input */
export function protectInput(path) {
  const identity = identityOf(path === '-' ? 0 : path);
  if (identity) inputs.add(identity);
}

/** The tokens of a text, and whether they all stand on one line. @param {string} text */
function tokensOf(text) {
  const reader = new Tokens(text, () => {});
  const tokens = [];
  let isOneLine = true;
  while (reader.token) {
    const end = reader.start + reader.token.length;
    tokens.push(reader.next());
    if (reader.token && text.slice(end, reader.start).includes('\n')) isOneLine = false;
  }
  return { tokens, isOneLine };
}

/** Whether a text calls or defines a function, or names more than one thing. @param {string} text */
function isProgram(text) {
  const { tokens } = tokensOf(text);
  let [depth, definitions] = [0, 0];
  for (const [i, token] of tokens.entries()) {
    const next = tokens[i + 1];
    if ((isName(token) && next === '(') || (token === '=' && next === '>')) return true;
    if ('[{('.includes(token)) depth++;
    if (']})'.includes(token)) depth--;
    if (token === '=' && !depth) definitions++;
  }
  return definitions > 1;
}

/** Whether the bytes hold a piece, perhaps a damaged one, and nothing else. @param {Buffer} bytes */
async function isLonePiece(bytes) {
  const text = decodeText(bytes);
  if (text && isProgram(text)) return false;
  // This export is for C alone, and cannot be loaded again.
  if (text && /^kt_piece /m.test(text)) return true;
  let source = bytes;
  try {
    // As a value, it is not searched for lists that might pass for instruments.
    source = Object(JSON.parse(text ?? ''));
  } catch {
    // It is not JSON.
  }
  return contentsOf(source).then(
    () => true,
    ({ code }) => code !== 'unknown-format',
  );
}

/** @type {(extension: string) => Sort} */
export const audioSort = (extension) => ({
  label: 'a sound file',
  extension,
  matches: (bytes) => /^(RIFF|RF64)[^]{4}WAVE/.test(bytes.toString('latin1', 0, 12)),
});

/** @type {(extension: string, data: string | Uint8Array) => Sort} */
export const pieceSort = (extension, data) => ({
  label: 'a piece alone',
  extension: GENERAL_EXTENSIONS.includes(extension) ? undefined : extension,
  matches: (bytes) =>
    (decodeText(bytes) === undefined) === (typeof data !== 'string') && isLonePiece(bytes),
});

/** Of any shape: one line of code that makes sound, and has nothing to do with a page. @type {Sort} */
export const PACKED_SORT = {
  label: 'a packed script',
  matches(bytes) {
    const text = decodeText(bytes) ?? '';
    const { tokens, isOneLine } = tokensOf(text);
    const makesSound = /createBuffer|AudioBuffer|[aA]udioWorklet|ScriptProcessor|WebAssembly/;
    const ofPages =
      /^(document|requestAnimationFrame|addEventListener|getContext|on(key|click).*)$/;
    return isOneLine && makesSound.test(text) && !tokens.some((token) => ofPages.test(token));
  },
};

/** Whether a file is empty, or holds only comments. @param {Buffer} bytes */
function isBlank(bytes) {
  const text = decodeText(bytes);
  return text !== undefined && !new Tokens(text, () => {}).token;
}

/** No piece and no script is longer. @type {(path: string, size: number) => Promise<Buffer>} */
async function headOf(path, size) {
  const file = await open(path);
  const { buffer, bytesRead } = await file
    .read(Buffer.alloc(Math.min(size, MAX_INPUT_BYTES)))
    .finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/**
 * @param {string} path of a regular file
 * @param {import('node:fs').Stats} stats
 * @param {Sort} sort
 */
export async function checkReplacing(path, { mode, size }, sort) {
  if (inputs.has(identityOf(path) ?? ''))
    throw new UsageError('it is an input: choose another name for the output');
  // A rename would get past the file's permissions, and the superuser gets past them anyway.
  if (!(mode & 0o222)) throw new KilotoneError('option', 'it is read-only');
  accessSync(path, constants.W_OK);
  if (extname(path).toLowerCase() === sort.extension) return;
  const bytes = await headOf(path, size);
  if ((await sort.matches(bytes)) || isBlank(bytes)) return;
  throw new UsageError(`it exists and is not ${sort.label}: remove it, or choose another name`);
}
