// From whatever people have to a checked piece. Forms are told apart by content.

import { isRecord } from './check.js';
import { checkInCore } from './core/full.js';
import { KilotoneError } from './error.js';
import { decompress } from './formats/compression.js';
import { findLink, unpackLink } from './formats/links.js';
import { valuesInText } from './formats/search.js';
import { decodeText, tidyText } from './formats/text.js';
import { KINDS, kindOf } from './kinds/index.js';
import { MAX_INPUT_BYTES } from './limits.js';

/**
 * @import { Input, Piece } from './kinds/kind.js'
 */

/** @typedef {string | URL | Uint8Array | ArrayBuffer | Blob | Piece | readonly unknown[] | object} Source */

/** The pieces that have been checked. @type {WeakSet<object>} */
const loaded = new WeakSet();

const unknownFormat = () =>
  new KilotoneError(
    'unknown-format',
    'expected a song, an instrument, a link, a .synth effect, an OPL2 log, a Retro script or a SynthDef',
  );

/** @param {number} length */
function checkLength(length) {
  if (length > MAX_INPUT_BYTES) throw new KilotoneError('limit', 'it is over the limit of 32 MiB');
}

/**
 * The first piece of the first kind that has one: in a program, a song comes before its instruments.
 * @param {unknown[]} values
 * @returns {Piece | undefined}
 */
function fromValues(values) {
  for (const { name, fromValue } of KINDS) {
    let first;
    for (const value of values) {
      try {
        const piece = fromValue?.(value);
        if (piece && first) {
          first.warnings.push(`it holds more than one ${name}, and only the first is used`);
          break;
        }
        first ??= piece;
      } catch (error) {
        if (!first) throw error;
      }
    }
    if (first) return first;
  }
  return undefined;
}

/** @param {string} text */
async function fromText(text) {
  if (!text.trim()) throw new KilotoneError('empty', 'it is empty');
  if (text.startsWith('version https://git-lfs.')) {
    const remedy = 'fetch the file itself with `git lfs pull`';
    throw new KilotoneError('lfs-pointer', `it is a Git LFS pointer: ${remedy}`);
  }
  // Data comes before a link, which may be a comment on it. But the text around a link is no program.
  const { values, error } = valuesInText(text);
  const piece = fromValues(values);
  // An instrument before a syntax error may well be followed by the song that was meant.
  if (piece && (!error || piece.kind === 'song')) return piece;
  const link = findLink(text);
  if (!link) throw error ?? unknownFormat();
  const content = await unpackLink(link);
  const linked = valuesInText(typeof content === 'string' ? content : '');
  const found = fromCopy(content) ?? fromValues(linked.values);
  if (!found) throw linked.error ?? new KilotoneError('invalid', 'the link holds no song');
  return found;
}

/** @param {Input} input */
async function fromInput(input) {
  for (const kind of KINDS) {
    const piece = kind.recognise?.(input);
    if (piece) return piece;
  }
  if (input.text !== undefined) return fromText(input.text);
  // With no signature to go by, the kind that the name suggests gets the first try.
  const named = KINDS.filter((kind) => kind.extensions.includes(input.extension));
  for (const kind of [...named, ...KINDS]) {
    const piece = kind.guess?.(input);
    if (piece) return piece;
  }
  throw unknownFormat();
}

/**
 * @param {Uint8Array} bytes
 * @param {string} extension
 */
async function fromBytes(bytes, extension) {
  checkLength(bytes.length);
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const plain = isZipped ? await decompress(bytes, 'gzip') : new Uint8Array(bytes);
  if (!plain) throw new KilotoneError('truncated', 'the gzip data is cut short or damaged');
  return fromInput({ bytes: plain, text: decodeText(plain), extension });
}

/**
 * A piece that was not loaded here: one that was posted to a worker, or came out of a link.
 * @param {any} value
 * @returns {Piece | undefined}
 */
function fromCopy(value) {
  if (!isRecord(value) || !KINDS.some(({ name }) => name === value.kind)) return undefined;
  const { kind, song, instrument, note, rowLen, bytes, tickRate } = /** @type {any} */ (value);
  if (kind === 'song') return fromValues([song]);
  if (kind === 'instrument') return fromValues([{ instrument, note, rowLen }]);
  if (!(bytes instanceof Uint8Array)) return undefined;
  return { kind, bytes: new Uint8Array(bytes), warnings: [], ...(tickRate && { tickRate }) };
}

/**
 * @param {Source} source
 * @param {string} extension
 */
async function fromSource(source, extension) {
  if (typeof source === 'string' || source instanceof URL) {
    const text = String(source);
    checkLength(text.length);
    return fromInput({ bytes: new TextEncoder().encode(text), text: tidyText(text), extension });
  }
  if (source instanceof Blob) {
    checkLength(source.size);
    return fromBytes(new Uint8Array(await source.arrayBuffer()), extension);
  }
  if (ArrayBuffer.isView(source)) {
    return fromBytes(
      new Uint8Array(source.buffer, source.byteOffset, source.byteLength),
      extension,
    );
  }
  if (source instanceof ArrayBuffer) return fromBytes(new Uint8Array(source), extension);
  const piece = fromCopy(source) ?? fromValues([source]);
  if (!piece) throw unknownFormat();
  return piece;
}

/**
 * Reads and checks anything that kilotone plays. A piece that it has returned is returned as it is.
 * @param {Source} source text, a link, the bytes of a file, or a song as an array or object
 * @param {{ name?: string }} [options] the file's name: a hint, and the start of error messages
 * @returns {Promise<Piece>}
 */
export async function load(source, { name } = {}) {
  if (loaded.has(/** @type {object} */ (source))) return /** @type {Piece} */ (source);
  const hint = String(name ?? (source instanceof Blob && 'name' in source ? source.name : ''));
  const extension = /(\.\w+?)(\.gz)?$/.exec(hint.toLowerCase())?.[1] ?? '';
  try {
    const piece = await fromSource(source, extension);
    piece.warnings.push(...(await checkInCore(await kindOf(piece).job(piece, {}))));
    loaded.add(piece);
    return piece;
  } catch (error) {
    if (error instanceof KilotoneError && hint) error.message = `${hint}: ${error.message}`;
    throw error;
  }
}
