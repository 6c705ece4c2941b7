// What a source stands for, before its content is looked at. Nothing is ever downloaded here.

import { joinBytes } from '../base/bytes.js';
import { show } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { MAX_INPUT_BYTES } from '../base/limits.js';
import { findLink } from '../link/find.js';

/** One word with a slash in it, or one line that ends in an extension, and no brackets of data. */
const ADDRESS = /^(?![^]*[[{\n])(\S*[/\\]\S*|.*\.[a-z]\w*([?#]\S*)?)$/i;
const LONGEST_ADDRESS = 2000;

/**
 * By its tag, since Node loads its whole HTTP client when `Response` is first mentioned.
 * @type {(source: any) => source is Response}
 */
export const isResponse = (source) => source?.[Symbol.toStringTag] === 'Response';

/** The name of the file that a source is, or ''. @param {unknown} source */
export function fileNameOf(source) {
  if (source instanceof Blob && 'name' in source) return String(source.name);
  if (!(isResponse(source) && /^(https?|file):/.test(source.url))) return '';
  return new URL(source.url).pathname.replace(/.*\//, '');
}

/** Stops soon after the limit, since a body may have no end. @param {Response} response */
export async function bodyOf({ ok, status, statusText, type, body, bodyUsed }) {
  if (!ok) {
    const answer = status ? `${status} ${statusText}`.trim() : `a response of type ${type}`;
    throw new KilotoneError('invalid', `the server answered with ${answer}`);
  }
  if (bodyUsed) throw new KilotoneError('invalid', 'the response has been read already');
  const chunks = [];
  const reader = body?.getReader();
  for (let length = 0; reader && length <= MAX_INPUT_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    length += value.length;
  }
  await reader?.cancel();
  return joinBytes(chunks);
}

/**
 * The error to give for a source in which no piece was found.
 * @type {(source: unknown, error: unknown) => unknown}
 */
export function explainRefusal(source, error) {
  // Another tool's link has been recognised, and fetching it would not help.
  if (error instanceof KilotoneError && error.code === 'unsupported') return error;
  const text = typeof source === 'string' || source instanceof URL ? String(source).trim() : '';
  if (text.length > LONGEST_ADDRESS || !ADDRESS.test(text) || findLink(text)) return error;
  return new KilotoneError(
    'unknown-format',
    `${show(text)} looks like a path or an address, and kilotone downloads nothing: fetch it, as in load(fetch(address)), or read the file`,
  );
}
