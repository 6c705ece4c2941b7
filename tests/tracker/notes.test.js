// Chords, recording and the piano roll, without a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkSong } from '../../js/engines/index.js';
import * as drawing from '../../web/model/drawing.js';
import { Editor } from '../../web/model/editor.js';
import { Entry } from '../../web/model/entry.js';
import { passageAt } from '../../web/model/passage.js';
import { Recording } from '../../web/model/recording.js';
import { fromArray } from '../../web/model/song.js';

const HELD = { engine: 'opl2' };
/** A Sonant note of so many frames. A row has 5,000. */
const fixed = (frames) => Array(29).fill(0).with(14, frames);
const [C, E, G, OFF] = [147, 151, 154, -1];

const editorOf = (instrument, ...patterns) =>
  new Editor(
    fromArray(
      checkSong(
        [5000, [[instrument, patterns.map((_, i) => i + 1), patterns]], { patternRows: 8 }],
        [],
      ),
    ),
  );
const written = ({ track }) =>
  track.patterns.map((rows) => rows.slice(0, rows.findLastIndex(Boolean) + 1));
const bars = (editor) =>
  drawing
    .rollAt(editor)
    .notes.map(({ note, row, end }) => [note, row, end])
    .sort();

test('keys that are held together are one chord, one row and one step to undo', () => {
  const editor = editorOf(fixed(5000));
  const entry = new Entry(editor);
  for (const key of [{ note: G }, { note: C, volume: 0.5 }, { note: E }]) entry.press(key, 2);
  entry.release();
  entry.press({ note: E }, 2);
  assert.deepEqual(written(editor), [[[{ note: C, volume: 0.5 }, E, G], 0, E]]);
  editor.undo();
  editor.undo();
  assert.deepEqual(written(editor), []);
});

test('the next note or note-off ends all of a held chord', () => {
  for (const note of [E, OFF]) {
    const editor = editorOf(HELD, [[C, E, G]]);
    editor.go({ row: 2 });
    new Entry(editor).press({ note }, 1);
    assert.deepEqual(written(editor), [[[C, E, G], 0, [note, OFF, OFF]]]);
  }
});

/** Plays notes of [note, from, to, volume] in their order of time. */
function record(editor, mode, ...notes) {
  const recording = new Recording(editor, passageAt(editor, mode));
  const held = [];
  const events = notes.flatMap(([note, from, to, volume], i) => [
    [from, () => held.splice(i, 1, recording.press({ note, volume }, from))],
    [to, () => recording.release(held[i], mode === 'record' ? to % 8 : to)],
  ]);
  for (const [, act] of events.sort(([a], [b]) => a - b)) act();
  return written(editor);
}

test('a recording keeps chords, volumes and ends, and is one step to undo', () => {
  for (const instrument of [HELD, fixed(40000)]) {
    const editor = editorOf(instrument, []);
    // The chord's keys fall either side of the middle of a row.
    assert.deepEqual(record(editor, 'song', [C, 0.4, 2.1, 0.5], [E, 0.6, 3.2], [G, 4.9, 5.1]), [
      [[{ note: C, volume: 0.5 }, E], 0, OFF, [0, OFF], 0, G, OFF],
    ]);
    editor.undo();
    assert.deepEqual(written(editor), [[]]);
  }
});

test('a recorded note is held into the next step, or round the loop', () => {
  assert.deepEqual(record(editorOf(HELD, [], []), 'song', [C, 6, 11], [E, 9, 10]), [
    [0, 0, 0, 0, 0, 0, C],
    [0, [0, E], [0, OFF], OFF],
  ]);
  assert.deepEqual(record(editorOf(HELD), 'record', [C, 6, 10]), [[0, 0, OFF, 0, 0, 0, C]]);
});

test('a recording goes beside the notes that are there, and does not cut drums short', () => {
  assert.deepEqual(record(editorOf(HELD, [C, 0, 0, OFF]), 'song', [E, 1, 2]), [
    [C, [0, E], [0, OFF], OFF],
  ]);
  assert.deepEqual(record(editorOf(fixed(6000), []), 'song', [C, 1, 1.2], [C, 7.8, 7.9]), [[C, C]]);
});

test('in the roll a note is drawn, stretched, moved and erased', () => {
  const editor = editorOf(HELD);
  drawing.point(editor, 1, C);
  drawing.drawOrErase(editor, 2);
  assert.deepEqual(written(editor), [[0, C, 0, OFF]]);
  drawing.stretchNote(editor, 99);
  assert.deepEqual(bars(editor), [[C, 1, 8]]);
  drawing.moveNote(editor, -5, -4);
  assert.deepEqual(written(editor), [[E, 0, 0, 0, 0, 0, 0, OFF]]);
  drawing.drawOrErase(editor);
  assert.deepEqual(written(editor), [[]]);
});

test('a moved note takes its slides along, and leaves the track’s commands and its neighbours', () => {
  const pan = { track: { pan: 1 } };
  const editor = editorOf(HELD, [C, { note: E, volume: 0.5, ...pan }, { slide: 2 }, G, OFF]);
  drawing.point(editor, 1, E);
  const stroke = new drawing.Stroke(editor);
  for (const rows of [1, 2, 4]) stroke.move(rows, 0);
  assert.deepEqual(written(editor), [
    [C, { note: OFF, ...pan }, 0, G, OFF, { note: E, volume: 0.5 }, { slide: 2 }, OFF],
  ]);
  editor.undo();
  assert.equal(editor.history.undoLabel, undefined);
});

test('a note-off in the roll fades no other note that still rings', () => {
  const editor = editorOf(fixed(30000), [C]);
  drawing.point(editor, 1, E);
  new drawing.Stroke(editor).stretch(1);
  assert.deepEqual(written(editor), [[C, [0, E], 0, [0, OFF]]]);
});

test('whatever is done to one note in the roll, the others stay as they are', () => {
  const cell = fc.constantFrom(
    0,
    0,
    0,
    OFF,
    C,
    E,
    { note: G, delay: 0.5 },
    { note: C, cut: 0.5 },
    { slide: 1 },
    { track: { pan: 1 }, delay: 0.25 },
  );
  const pattern = fc.array(fc.array(cell, { maxLength: 3 }), { minLength: 8, maxLength: 8 });
  const spot = fc.tuple(fc.nat(7), fc.constantFrom(C, E, G));
  const how = fc.constantFrom('move', 'stretch');
  const property = fc.property(
    fc.constantFrom(HELD, fixed(12000)),
    pattern,
    spot,
    how,
    fc.integer({ min: -7, max: 7 }),
    (instrument, rows, at, method, by) => {
      const editor = editorOf(instrument, rows);
      drawing.point(editor, ...at);
      const before = drawing.rollAt(editor);
      const { note } = drawing.cursorIn(editor, before);
      new drawing.Stroke(editor, 2)[method](by, 1);
      // A stray slide or note-off may pass to another note of a fixed length, which it reached anyway.
      const heard = ({ later, end, ...start }) =>
        JSON.stringify([start, before.isHeld && [later, end]]);
      const after = drawing.rollAt(editor).notes.map(heard);
      const others = before.notes.filter((one) => one !== note).map(heard);
      assert.deepEqual(
        others.filter((one) => !after.includes(one)),
        [],
      );
      assert.equal(after.length, others.length + 1);
    },
  );
  fc.assert(property, { seed: 19, numRuns: 1000 });
});
