// Finds the pieces in whatever people have, by asking the engines. Forms are told apart by content.

import { isRecord } from '../base/check.js';
import { decompressStart } from '../base/compression.js';
import { KilotoneError } from '../base/error.js';
import { MAX_INPUT_BYTES } from '../base/limits.js';
import { decodeText, tidyText } from '../base/text.js';
import { findLink, unpackLink } from '../link/find.js';
import { FORMATS } from './formats.js';
import { matchLiteral, piecesInText } from './forms.js';
import { KINDS } from './kinds.js';
import { emptySongForm } from './song.js';

/**
 * @import { LoadOptions } from '../core/options.js'
 * @import { Archive, Draft, Input } from '../engines/engine.js'
 */

function unknownFormat() {
  const kinds = KINDS.map(({ label }) => label).join(', ');
  return new KilotoneError('unknown-format', `expected a ${kinds} or link`);
}

/** @param {number} length */
function checkLength(length) {
  if (length > MAX_INPUT_BYTES) throw new KilotoneError('limit', 'it is over the limit of 32 MiB');
}

/**
 * A piece that was not loaded here: one that was posted to a worker, or came out of a link.
 * @param {any} value
 * @returns {Draft | undefined}
 */
function fromCopy(value) {
  if (!isRecord(value) || !KINDS.some(({ name }) => name === value.kind)) return undefined;
  const { kind, song, instrument, note, rowLen, bytes, tickRate } = /** @type {any} */ (value);
  if (kind === 'song')
    return emptySongForm.matches({ value: song, callees: [] }, {}) ? { kind, song } : undefined;
  if (kind === 'instrument') return { kind, instrument, note, rowLen };
  if (!(bytes instanceof Uint8Array)) return undefined;
  return { kind, bytes: new Uint8Array(bytes), warnings: [], ...(tickRate && { tickRate }) };
}

/**
 * @param {string} text
 * @param {LoadOptions} options
 */
async function fromText(text, options) {
  if (!text.trim()) throw new KilotoneError('empty', 'it is empty');
  if (text.startsWith('version https://git-lfs.')) {
    const remedy = 'fetch the file itself with `git lfs pull`';
    throw new KilotoneError('lfs-pointer', `it is a Git LFS pointer: ${remedy}`);
  }
  // Data comes before a link, which may be a comment on it. But the text around a link is no program.
  const { archive, hasSong, error } = piecesInText(text, options);
  // An instrument before a syntax error may well be followed by the song that was meant.
  if (archive && (!error || hasSong)) {
    const warnings = error ? [`it was not searched to its end, as ${error.message}`] : [];
    return { ...archive, warnings };
  }
  const link = findLink(text);
  if (!link) throw error ?? unknownFormat();
  const content = await unpackLink(link);
  const linked = piecesInText(typeof content === 'string' ? content : '', options);
  const found = fromCopy(content) ?? linked.archive;
  if (!found) throw linked.error ?? new KilotoneError('invalid', 'the link holds no song');
  return found;
}

/**
 * @param {Omit<Input, 'extension'>} file
 * @param {LoadOptions} options
 */
async function fromInput(file, options) {
  const extension = /(\.\w+?)(\.gz)?$/.exec(file.name.toLowerCase())?.[1] ?? '';
  const input = { ...file, extension };
  for (const { recognise } of FORMATS) {
    const found = await recognise?.(input, options);
    if (found) return found;
  }
  if (input.text !== undefined) return fromText(input.text, options);
  // With no signature to go by, the engine that the name suggests gets the first try.
  const named = FORMATS.filter(
    ({ extensions, namePattern }) =>
      extensions?.includes(extension) || namePattern?.test(file.name),
  );
  for (const { guess } of new Set([...named, ...FORMATS])) {
    const found = await guess?.(input, options);
    if (found) return found;
  }
  throw unknownFormat();
}

/** @param {Blob | ArrayBuffer | ArrayBufferView} file */
async function plainBytesOf(file) {
  checkLength(file instanceof Blob ? file.size : file.byteLength);
  const bytes = ArrayBuffer.isView(file)
    ? new Uint8Array(file.buffer, file.byteOffset, file.byteLength)
    : new Uint8Array(file instanceof Blob ? await file.arrayBuffer() : file);
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return isZipped
    ? decompressStart(bytes, 'gzip')
    : { plain: new Uint8Array(bytes), isWhole: true };
}

/**
 * @param {Uint8Array} start of a zipped file
 * @param {LoadOptions} options
 */
function salvaged(start, options) {
  const fault = 'the gzip data is cut short or damaged';
  const draft = FORMATS.map(({ salvage }) => salvage?.(start, options)).find(Boolean);
  if (!draft) throw new KilotoneError('truncated', fault);
  return { ...draft, warnings: [fault, ...(draft.warnings ?? [])] };
}

/**
 * @param {unknown} source
 * @param {string} name of its file, or ''
 * @param {LoadOptions} options
 * @returns {Promise<Draft | Archive>}
 */
export async function findPieces(source, name, options) {
  if (typeof source === 'string' || source instanceof URL) {
    const text = String(source);
    checkLength(text.length);
    return fromInput(
      { bytes: new TextEncoder().encode(text), text: tidyText(text), name },
      options,
    );
  }
  if (source instanceof Blob || source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    const { plain: bytes, isWhole } = await plainBytesOf(source);
    if (!isWhole) return salvaged(bytes, options);
    return fromInput({ bytes, text: decodeText(bytes), name }, options);
  }
  const found = fromCopy(source) ?? matchLiteral({ value: source, callees: [] }, options)?.read();
  if (!found) throw unknownFormat();
  return found;
}
