import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cellsOfNotes, patternsOf, placeNotes } from '../../js/song/columns.js';

const timed = (...spans) => spans.map(([start, end], i) => ({ start, end, note: 130 + i }));
const rowsOf = (notes, most) =>
  patternsOf(placeNotes(notes, most).columns.map(cellsOfNotes), [16]).patterns[0];

test('a line keeps to one column, and a chord spreads', () => {
  assert.deepEqual(rowsOf(timed([0, 1], [1, 2], [3], [4, 5], [4, 6])), [
    130,
    131,
    -1,
    132,
    [133, 134],
    -1,
    [0, -1],
  ]);
});

test('times within a row become delays and cuts', () => {
  assert.deepEqual(rowsOf(timed([0.1, 0.7], [1, 2.3], [2.6, 3])), [
    { note: 130, delay: 0.1, cut: 0.7 },
    131,
    [
      { note: -1, delay: 0.3 },
      { note: 132, delay: 0.6 },
    ],
    [0, -1],
  ]);
});

test('when columns run out, the oldest note gives way, but none from the same row', () => {
  const notes = timed([0, 9], [1, 9], [2, 9], [2, 9], [2.5, 9]);
  const { columns, cutShort, unplaced } = placeNotes(notes, 2);
  assert.deepEqual(columns, [
    [notes[0], notes[2]],
    [notes[1], notes[3]],
  ]);
  assert.deepEqual([cutShort, unplaced], [notes.slice(0, 2), [notes[4]]]);
});

test('slides share cells with the start and the end of their note', () => {
  const slides = [
    { row: 0.5, value: 1, over: 0.25 },
    { row: 2.25, value: 2, over: 0 },
  ];
  const last = { delay: 0.25, cut: 0.5, slide: 2 };
  const note = { start: 0, end: 2.5, note: 130, slides };
  assert.deepEqual(rowsOf([note]), [{ note: 130, slide: 1, over: 0.75 }, 0, last]);
  assert.deepEqual(rowsOf([{ ...note, slide: -1 }]), [
    { note: 130, slide: -1 },
    { slide: 1, over: 0.25 },
    last,
  ]);
});

test('steps that are alike share a pattern, and empty ones have none', () => {
  const column = cellsOfNotes([1, 9, 10, 13].map((start) => ({ start, note: 130 })));
  assert.deepEqual(patternsOf([column], [4, 4, 4, 2]), {
    sequence: [1, 0, 2, 1],
    patterns: [
      [0, 130],
      [0, 130, 130],
    ],
  });
});
