// .snt, the file of the original Sonant tracker.

import { PATTERN_ROWS } from '../../song/score.js';
import { fromOlderPlayer, trimSequence } from './legacy.js';

export const SNT_BYTES = 3333;

const TRACKS = 8;
const TRACK_BYTES = 416;
const STEPS = 48;
const PATTERNS = 10;

/** @param {Uint8Array} bytes SNT_BYTES of them */
export function fromSnt(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tracks = Array.from({ length: TRACKS }, (_, index) => {
    const start = 4 + index * TRACK_BYTES;
    /** @type {(offset: number, length: number) => number[]} */
    const run = (offset, length) => [...bytes.subarray(start + offset, start + offset + length)];
    const instrument = [
      ...run(0, 13),
      ...[16, 20, 24].map((offset) => view.getUint32(start + offset, true)),
      ...run(28, 2),
      view.getFloat32(start + 32, true),
      ...run(36, 10),
    ];
    const place = `track ${index + 1}`;
    const patterns = Array.from({ length: PATTERNS }, (_, i) =>
      run(94 + i * PATTERN_ROWS, PATTERN_ROWS),
    );
    return [
      fromOlderPlayer(instrument, place, { addsLfo: true }),
      trimSequence(run(46, STEPS), bytes[SNT_BYTES - 1] + 1, place),
      patterns,
    ];
  });
  return [view.getUint32(0, true), tracks];
}
