// SoundBox's files of every version, unpacked, from the fields as each version stores them.

import { NAMES, song, track } from './model.js';

const OLDEST_ORDER = [
  2, 3, 1, 0, 6, 7, 8, 5, 4, 9, 10, 11, 12, 20, 21, 22, 28, 27, 26, 25, 23, 24, 19, 18, 17, 16,
];

const number = (value, size) => Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 255);
const padded = (list, length) => Array.from({ length }, (_, i) => list[i] ?? 0);

/** The indices of the values that a version has, as its commands number them. */
export const indicesOf = (version) =>
  [...NAMES.keys()].filter((i) => i < 13 || i > 15 || version >= (i === 13 ? 14 : 11));

export function valueBytes(version, values) {
  return (version < 6 ? OLDEST_ORDER : indicesOf(version)).flatMap((index) => {
    const isTime = index >= 10 && index <= 12;
    return number(values[index], version >= 5 ? 1 : isTime ? 4 : index === 21 ? 2 : 1);
  });
}

/** What follows the version and the packing. */
export function songBytes(version, { songData, rowLen, patternLen, endPattern }) {
  const tracks = Array.from({ length: version < 12 ? 8 : songData.length }, (_, number) => {
    const { i = padded([], 29), p = [], c = [] } = songData[number] ?? {};
    const patterns = Array.from({ length: version < 9 ? 10 : 36 }, (_, k) => [
      padded(c[k]?.n ?? [], (version < 2 ? 1 : 4) * patternLen),
      padded(c[k]?.f ?? [], version < 4 ? 0 : 2 * patternLen),
    ]);
    const steps = version < 9 ? 48 : version < 12 ? 128 : endPattern + 1;
    return [valueBytes(version, i), padded(p, steps), patterns];
  });
  return [
    number(rowLen, 4),
    version < 12 ? endPattern - 2 : number(endPattern, 2),
    version < 10 ? [] : patternLen,
    version < 12 ? [] : songData.length,
    tracks,
  ].flat(Infinity);
}

export const fileOf = (signature, ...bytes) =>
  Buffer.concat([Buffer.from(signature), ...bytes.map((part) => Buffer.from(part))]);

export const sboxOf = (version, data) =>
  fileOf('SBox', version < 8 ? [version] : [version, 0], songBytes(version, data));

/** Files whose fields a mutation can reach, as it cannot through deflate. */
export function plainSboxes() {
  const songData = [track({ echoAmount: 99 }, { 0: [135, 139] }, { 1: ['cutoff', 7] }, 32)];
  const data = song(songData, { patternLen: 32, endPattern: 2 });
  return [sboxOf(1, data), sboxOf(14, data), fileOf('SBxI', [3, 0], songData[0].i)];
}
