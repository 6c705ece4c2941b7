// One file written as its difference from another. The packer's core is embedded so, because its tables
// and many of its functions are the full core's too, and too far apart for deflate to see.
//
// A delta is a list of runs, and then their new bytes. A run is a count of new bytes, and the start and
// the length of the old bytes that follow them.

import { joinBytes } from '../../base/bytes.js';
import { Cursor, list, number } from './bytes.js';

// Deflate does better with shorter matches.
const SHORTEST_MATCH = 24;

/** @type {(base: Uint8Array, file: Uint8Array) => Uint8Array} */
export function makeDelta(base, file) {
  /** @type {(bytes: Uint8Array, at: number) => string} */
  const keyAt = (bytes, at) => String.fromCharCode(...bytes.subarray(at, at + SHORTEST_MATCH));
  const starts = new Map();
  for (let at = base.length - SHORTEST_MATCH; at >= 0; at--) starts.set(keyAt(base, at), at);

  const runs = [];
  const news = [];
  let done = 0;
  for (let at = 0; at < file.length; at = Math.max(at + 1, done)) {
    const start = starts.get(keyAt(file, at));
    if (start === undefined) continue;
    let length = SHORTEST_MATCH;
    while (at + length < file.length && file[at + length] === base[start + length]) length++;
    runs.push([at - done, start, length].flatMap((value) => number(value)));
    news.push(file.subarray(done, at));
    done = at + length;
  }
  return joinBytes([new Uint8Array(list(runs)), ...news, file.subarray(done)]);
}

/** @type {(base: Uint8Array, delta: Uint8Array) => Uint8Array} */
export function applyDelta(base, delta) {
  const cursor = new Cursor(delta);
  const runs = cursor.list(() => [cursor.number(), cursor.number(), cursor.number()]);
  const parts = runs.flatMap(([count, start, length]) => [
    cursor.take(count),
    base.subarray(start, start + length),
  ]);
  return joinBytes([...parts, delta.subarray(cursor.at)]);
}
