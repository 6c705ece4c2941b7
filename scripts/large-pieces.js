// Pieces at the limits, as a stranger's link may hold them. For the benchmarks and the tests.

import { readFileSync } from 'node:fs';

/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** @param {string} path */
const example = (path) => readFileSync(new URL(`../examples/${path}`, import.meta.url));

const ECHOING = [8, 0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 0, 50, 3000, 4000, 200, 0, 0, 0, 16, 99];
const VOICE = { engine: 'opl2' };

/** @type {(name: string, set?: object) => object} */
const defInstrument = (name, set = {}) => ({
  engine: 'synthdef',
  data: example(`synthdef/${name}.scsyndef`).toString('base64'),
  set,
});

/** @type {(instrument: unknown, patterns: number, rowOf: (n: number) => unknown) => unknown[]} */
const longTrack = (instrument, patterns, rowOf) => [
  instrument,
  times(4096, (step) => 1 + (step % patterns)),
  times(patterns, (pattern) => times(32, (row) => rowOf(pattern + row))),
];

/** All the tracks and steps that version 1 can have, with a note in every row.
 * @type {(instrument: unknown, patterns?: number) => unknown[]} */
const fullSong = (instrument, patterns = 255) => [
  5513,
  times(64, () => longTrack(instrument, patterns, (n) => 120 + (n % 24))),
];

/** All the events that version 2 can have, in chords of 16. @param {unknown} instrument */
const denseSong = (instrument) => [
  5513,
  times(4, () =>
    longTrack(instrument, 64, (n) => times(16, (column) => 110 + ((n + column) % 40))),
  ),
  { swing: 0.2, stepRows: times(4096, (step) => 31 + (step % 2)) },
];

/** Every track has a def of its own to be tried, which rings for longer than any trial. */
export const ringingSong = (tracks = 64) => [
  5513,
  times(tracks, (i) => [
    defInstrument('pad', { amp: 0.1 + i / 1000, release: 30 }),
    [1],
    [[120, 150]],
    { effect: defInstrument('reverb', { room: 1 - i / 1000 }) },
  ]),
];

/** @type {Record<string, () => unknown>} */
export const LARGE_PIECES = {
  'Sonant, 64 full tracks': () => fullSong(ECHOING),
  'OPL2, 64 full tracks': () => fullSong(VOICE),
  'OPL2, 64 long tracks': () => fullSong(VOICE, 1),
  'SynthDef, 64 full tracks': () => fullSong(defInstrument('bass')),
  'SynthDef, 128 defs': ringingSong,
  'Sonant, 8 million notes': () => denseSong(ECHOING),
  'OPL2, 8 million notes': () => denseSong(VOICE),
  'a log of 2 million writes': () =>
    `OPL2 700\n${`r B0 31\n${'r A0 41\n'.repeat(20)}w 1\n`.repeat(1e5)}`,
};
