// Makes MIDI files from lists of [tick, ...bytes], and reads songs back as plain notes.

import { load } from '../../js/index.js';
import { eventsOf } from '../../js/song/marks.js';
import { Timeline } from '../../js/song/timeline.js';

export const BEAT = 480;
export const BAR = 4 * BEAT;
export const DRUMS = 9;

const quantity = (value, more = 0) => [
  ...(value > 127 ? quantity(value >> 7, 128) : []),
  more | (value & 127),
];

export function chunk(tag, body) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([Buffer.from(tag), length, Buffer.from(body)]);
}

export const header = (count, { format = 1, division = BEAT } = {}) =>
  chunk('MThd', [0, format, count >> 8, count & 255, division >> 8, division & 255]);

export function track(events) {
  let now = 0;
  const body = events
    .toSorted((a, b) => a[0] - b[0])
    .flatMap(([tick, ...bytes]) => {
      const delta = tick - now;
      now = tick;
      return [...quantity(delta), ...bytes];
    });
  return chunk('MTrk', [...body, 0, 0xff, 0x2f, 0]);
}

export const midiFile = (tracks, options) =>
  Buffer.concat([header(tracks.length, options), ...tracks.map(track)]);

export const note = (tick, length, key, velocity = 127, channel = 0) => [
  [tick, 0x90 + channel, key, velocity],
  [tick + length, 0x80 + channel, key, 0],
];
export const control = (tick, number, value, channel = 0) => [tick, 0xb0 + channel, number, value];
export const program = (tick, number, channel = 0) => [tick, 0xc0 + channel, number];
export const bend = (tick, value, channel = 0) => [tick, 0xe0 + channel, value & 127, value >> 7];
export const meta = (tick, type, data) => [
  tick,
  0xff,
  type,
  Buffer.from(data).length,
  ...Buffer.from(data),
];
export const meter = (tick, count, power) => meta(tick, 0x58, [count, power, 24, 8]);

export function tempo(tick, beatsAMinute) {
  const micros = Math.round(6e7 / beatsAMinute);
  return meta(tick, 0x51, [micros >> 16, (micros >> 8) & 255, micros & 255]);
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).flat();

/** The song of a file of one track. */
export const songOf = async (events, options) => (await load(midiFile([events]), options)).song;

/** Each track's notes as { key, start, end, volume }, in milliseconds. */
export function notesOf(song) {
  const timeline = new Timeline(song);
  return song[1].map((one) => {
    const [notes, held] = [[], []];
    for (const { type, frame, column, note, value } of eventsOf(one, timeline)) {
      if (type !== 'note' && type !== 'off') continue;
      const now = Math.round(frame / 44.1);
      if (held[column]) held[column].end = now;
      const end = Math.round(timeline.frameAt(timeline.rows) / 44.1);
      held[column] = note && { key: note - 75, start: now, end, volume: value };
      if (note) notes.push(held[column]);
    }
    return notes.sort((a, b) => a.start - b.start || a.key - b.key);
  });
}

/** The first track's notes as [key, start, end]. */
export const spansOf = (song) => notesOf(song)[0].map(({ key, start, end }) => [key, start, end]);

/** A band of sixteen channels, with chords, drums and no two bars alike. */
export function denseFile(bars, velocity = 110) {
  const keyAt = (i, channel) => 40 + 2 * channel + [0, 4, 7, 12, 9, 5, 2][(i * i + (i >> 3)) % 7];
  const part = (channel) =>
    channel === DRUMS
      ? times(8 * bars, (i) => [
          ...note(240 * i, 60, [36, 42, 38, 46][i % 4], velocity, channel),
          ...note(240 * i, 60, i % 8 ? 51 : 49, velocity, channel),
        ])
      : [
          program(0, 7 * channel, channel),
          ...times(4 * bars, (i) =>
            (channel % 4 ? [0] : [0, 7, 16]).flatMap((interval) =>
              note(BEAT * i, 400 + (i % 50), keyAt(i, channel) + interval, velocity, channel),
            ),
          ),
        ];
  return midiFile(Array.from({ length: 16 }, (_, channel) => part(channel)));
}

/** Small files to damage. Between them they have every event that is heeded. */
export function midiSeeds() {
  const settings = [
    [101, 0],
    [100, 0],
    [6, 12],
    [7, 90],
    [64, 127],
    [10, 20],
    [11, 99],
    [111, 0],
    [64, 0],
    [123, 0],
    [121, 0],
  ];
  const tracks = [
    [meta(0, 3, 'Seed'), meta(0, 1, '@TSeed'), meter(0, 7, 3), tempo(0, 90), tempo(700, 200)],
    [
      meta(0, 0x21, [1]),
      program(500, 33),
      ...settings.map(([number, value], i) => control(150 * i, number, value)),
      ...times(12, (i) => [...note(130 * i, 200, 60 + (i % 3), 9 * i + 5), bend(70 * i, 999 * i)]),
    ],
    [
      [0, 0xf0, 8, 0x41, 0x10, 0x42, 0x12, 0x40, 0x1a, 0x15, 1],
      ...times(6, (i) => note(240 * i, 5, 42 + 2 * i, 99, DRUMS)),
    ],
  ];
  return [{}, { format: 2 }, { division: 0xe728 }].map((options) => midiFile(tracks, options));
}
