import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkSong } from '../../js/engines/index.js';
import { KilotoneError } from '../../js/index.js';
import { newSong, PRESETS } from '../../web/engines/presets.js';
import * as arrange from '../../web/model/arrange.js';
import * as blocks from '../../web/model/blocks.js';
import * as cells from '../../web/model/cells.js';
import * as drawing from '../../web/model/drawing.js';
import { Editor } from '../../web/model/editor.js';
import { Entry } from '../../web/model/entry.js';
import { bpmOf, noteName, noteOfMidi, rowLenOf } from '../../web/model/notes.js';
import { passageAt, songOf } from '../../web/model/passage.js';
import { Recording } from '../../web/model/recording.js';
import { fromArray, toArray } from '../../web/model/song.js';

const LEAD = PRESETS.get('Soft lead');
const editorOf = (tracks, extras) =>
  new Editor(fromArray(checkSong([5513, tracks.map((track) => [LEAD, ...track]), extras], [])));
const twoTracks = () =>
  editorOf([
    [
      [1, 2, 1],
      [[147, 0, 149, -1], [150]],
    ],
    [[0, 1], [[123, 124]]],
  ]);
const sequences = ({ song }) => song.tracks.map(({ sequence }) => sequence);
const notes = ({ song }, track, pattern, count) =>
  song.tracks[track].patterns[pattern].slice(0, count);

const enterNote = (editor, note, advance) => new Entry(editor).press({ note }, advance);

function deepFreeze(value) {
  if (typeof value === 'object' && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(deepFreeze);
}

const small = fc.integer({ min: 0, max: 5 });
const note = fc.integer({ min: 145, max: 150 });
const sign = fc.constantFrom(-1, 1);
const action = (run, ...args) =>
  fc.tuple(...args).map((values) => (editor) => run(editor, ...values));
const ACTION = fc.oneof(
  action(
    (editor, pane, view) => editor.go({ pane, view }),
    fc.constantFrom('sequence', 'pattern', 'roll'),
    fc.constantFrom('step', 'track'),
  ),
  action(cells.moveTo, small, fc.nat(40), fc.boolean()),
  action(enterNote, fc.oneof(fc.constant(-1), note), small),
  action(
    (editor, notes) => {
      const entry = new Entry(editor);
      for (const note of notes) entry.press({ note, volume: 0.5 }, 1);
    },
    fc.array(note, { maxLength: 4 }),
  ),
  action(
    (editor, note, from, to) => {
      const recording = new Recording(editor, passageAt(editor, 'song'));
      recording.release(recording.press({ note }, from), to);
    },
    note,
    fc.double({ min: 0, max: 70, noNaN: true }),
    fc.nat(70),
  ),
  action(
    (editor, row, pitch, rows, down, stretches) => {
      drawing.point(editor, row, pitch);
      const stroke = new drawing.Stroke(editor, 3);
      if (stretches) stroke.stretch(rows);
      else stroke.move(rows, down);
    },
    small,
    note,
    fc.integer({ min: -9, max: 40 }),
    sign,
    fc.boolean(),
  ),
  action(drawing.visitNote, sign),
  action(drawing.erase),
  action(cells.addColumn),
  action(
    (editor, [path, value]) => cells.changeCells(editor, path.split(' '), () => value),
    fc.constantFrom(
      ...Object.entries({
        volume: 0.2,
        delay: 0.5,
        cut: 0.25,
        slide: 2,
        over: 3,
        'track pan': -1,
        'instrument fx_freq': 900,
        'instrument Feedback': 3,
      }),
    ),
  ),
  action(arrange.setPatternRows, fc.constantFrom(1, 7, 32, 48)),
  action(arrange.setStepRows, fc.integer({ min: 1, max: 40 })),
  action(arrange.setTempoChange, fc.nat(70), fc.constantFrom(undefined, 3000.5)),
  action(arrange.setInstrument, fc.constantFrom(LEAD, PRESETS.get('Drawbar organ'))),
  action(cells.enterPattern, small, fc.constantFrom('digits', undefined)),
  action(cells.transpose, fc.constantFrom(-12, -1, 1, 12)),
  action(cells.shift, sign, fc.constant(0)),
  action(cells.shift, fc.constant(0), sign),
  action(cells.slideRows, sign),
  action(cells.clear),
  action(cells.selectAll),
  action(
    (editor, x, y) => {
      const block = blocks.blockFromText(blocks.blockToText(blocks.copy(editor)));
      cells.moveTo(editor, x, y);
      blocks.paste(editor, block);
    },
    small,
    fc.nat(40),
  ),
  action(arrange.addTrack, fc.constantFrom(...PRESETS.values())),
  action(arrange.moveTrack, sign),
  action(arrange.duplicateTrack),
  action(arrange.removeTrack),
  action(arrange.insertSteps),
  action(arrange.duplicateSteps),
  action(arrange.removeSteps),
  action(arrange.toggleLoopPoint),
  action(arrange.addPattern),
  action(arrange.duplicatePattern),
  action(arrange.removePattern),
  action(arrange.placePattern),
  action(arrange.setSongField, fc.constantFrom('title', 'author'), fc.string()),
  action(arrange.setInTrack, fc.constant(['volume']), small, fc.boolean()),
  action(arrange.setInTrack, fc.tuple(fc.constant('instrument'), fc.nat(28)), small, fc.boolean()),
  action((editor) => editor.open(newSong())),
  action((editor) => editor.undo()),
  action((editor) => editor.redo()),
);

test('any edits leave a valid song, undoing them restores the first, and redoing them the last', () => {
  const property = fc.property(fc.array(ACTION, { maxLength: 60, size: 'max' }), (actions) => {
    const editor = new Editor(newSong());
    editor.open(twoTracks().song);
    const first = structuredClone(editor.song);
    for (const act of actions) {
      deepFreeze(editor.song);
      const before = editor.song;
      try {
        act(editor);
      } catch (error) {
        if (!(error instanceof KilotoneError)) throw error;
        assert.equal(editor.song, before);
      }
      const array = toArray(editor.song);
      assert.deepEqual(checkSong(array, []), array);
      const { cursor, slots, rows } = editor.sheet;
      assert.ok(cursor.x >= 0 && cursor.x < slots.length && cursor.y < rows);
    }
    while (editor.history.redoLabel) editor.redo();
    const last = editor.song;
    while (editor.history.undoLabel) editor.undo();
    assert.deepEqual(editor.song, first);
    while (editor.history.redoLabel) editor.redo();
    assert.deepEqual(editor.song, last);
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

test('a drag is one step to undo, and the next drag another', () => {
  const editor = twoTracks();
  for (const drag of [
    [10, 20, 30],
    [40, 50],
  ]) {
    editor.history.endGesture();
    for (const value of drag) arrange.setInTrack(editor, ['instrument', 4], value, true);
  }
  editor.undo();
  assert.equal(editor.track.instrument[4], 30);
  editor.undo();
  assert.deepEqual(editor.track.instrument, LEAD);
});

test('undo goes back to the track of an instrument edit', () => {
  const editor = twoTracks();
  editor.go({ track: 1 });
  arrange.setInTrack(editor, ['volume'], 0.5);
  editor.go({ track: 0 });
  editor.undo();
  assert.deepEqual([editor.place.pane, editor.place.track, editor.track.volume], ['pattern', 1, 1]);
});

test('an edit that changes nothing leaves nothing to undo', () => {
  const editor = twoTracks();
  enterNote(editor, 147, 1);
  cells.clear(editor);
  assert.equal(editor.history.undoLabel, undefined);
  assert.equal(editor.place.row, 1);
});

test('a note in an empty step makes a pattern, which no dangling step starts to play', () => {
  const editor = editorOf([[[2], [[147]]]]);
  editor.go({ step: 2, row: 1 });
  enterNote(editor, 150, 4);
  assert.deepEqual(sequences(editor), [[0, 0, 2]]);
  assert.deepEqual(notes(editor, 0, 1, 2), [0, 150]);
  assert.equal(editor.place.row, 5);
});

test('transposing leaves rests and note-offs, and refuses to bend an interval', () => {
  const editor = twoTracks();
  cells.selectAll(editor);
  cells.transpose(editor, 12);
  assert.deepEqual(notes(editor, 0, 0, 4), [159, 0, 161, -1]);
  assert.throws(() => cells.transpose(editor, 95), /out of range/);
});

test('moving a selection over other notes loses none', () => {
  const editor = twoTracks();
  cells.moveBy(editor, 0, 1, true);
  cells.shift(editor, 0, 1);
  assert.deepEqual(notes(editor, 0, 0, 4), [149, 147, 0, -1]);
  assert.deepEqual(editor.area, { x: 0, y: 1, width: 1, height: 2 });
});

test('a paste is cut off at the edge, repeats to fill a selection, and keeps to its kind', () => {
  const editor = twoTracks();
  const block = { kind: 'notes', groups: [[[130, 131]]] };
  cells.moveTo(editor, 0, 31);
  blocks.paste(editor, block);
  assert.deepEqual(editor.track.patterns[0].slice(30), [0, 130]);
  cells.moveTo(editor, 0, 0);
  cells.moveTo(editor, 0, 4, true);
  blocks.paste(editor, block);
  assert.deepEqual(notes(editor, 0, 0, 6), [130, 131, 130, 131, 130, 0]);
  editor.go({ pane: 'sequence' });
  assert.throws(() => blocks.paste(editor, block), /holds notes/);
  assert.throws(() => blocks.blockFromText('kilotone notes\n1 x'), /damaged/);
  assert.throws(() => blocks.blockFromText('kilotone notes'), /damaged/);
});

test('steps are inserted, repeated and removed in all tracks, and the loop point stays with its step', () => {
  const editor = twoTracks();
  editor.go({ pane: 'sequence', step: 2 });
  arrange.toggleLoopPoint(editor);
  editor.go({ step: 1 });
  arrange.duplicateSteps(editor);
  assert.deepEqual(
    [sequences(editor), editor.song.loop],
    [
      [
        [1, 2, 2, 1],
        [0, 1, 1],
      ],
      96,
    ],
  );
  editor.go({ step: 0 });
  arrange.insertSteps(editor);
  cells.moveBy(editor, 0, 2, true);
  arrange.removeSteps(editor);
  assert.deepEqual([sequences(editor), editor.song.loop], [[[2, 1], [1]], 32]);
});

test('clearing the last step shortens the song, but wanted silence stays', () => {
  const editor = editorOf([
    [[1, 1], [[147]]],
    [[1, 1, 0], [[147]]],
  ]);
  editor.go({ pane: 'sequence', step: 1 });
  cells.moveBy(editor, 1, 0, true);
  cells.clear(editor);
  assert.deepEqual(sequences(editor), [[1], [1, 0, 0]]);
});

test('removing a pattern renumbers the steps', () => {
  const editor = twoTracks();
  arrange.removePattern(editor);
  assert.deepEqual(sequences(editor)[0], [0, 1, 0]);
  assert.deepEqual(notes(editor, 0, 0, 1), [150]);
});

test('the limits of a song are named', () => {
  const editor = editorOf(Array(64).fill([Array(4096).fill(1), Array(255).fill([])]));
  assert.throws(() => arrange.duplicateTrack(editor), /64 tracks/);
  assert.throws(() => arrange.insertSteps(editor), /4096 steps/);
  assert.throws(() => arrange.addPattern(editor), /255 patterns/);
  assert.throws(() => arrange.setInTrack(editor, ['instrument', 13], 3e6), /60 seconds/);
  assert.throws(() => arrange.setInTrack(editor, ['pan'], 2), /pan is 2/);
  assert.throws(() => arrange.setInTrack(editor, ['effect'], LEAD), /expected a SynthDef/);
});

test('a selection plays only its tracks and rows, and a pattern plays though no step has it', () => {
  const editor = twoTracks();
  editor.go({ step: 1, track: 1, row: 4 });
  assert.equal(passageAt(editor, 'cursor').from, 36);
  cells.moveBy(editor, 0, 3, true);
  const selection = passageAt(editor, 'selection');
  assert.deepEqual(selection.range, [36, 40]);
  assert.deepEqual(sequences({ song: songOf(editor.song, selection) }), [
    [0, 0],
    [0, 1],
  ]);
  editor.go({ view: 'track', track: 0, pattern: 1 });
  assert.deepEqual(sequences({ song: songOf(editor.song, passageAt(editor, 'pattern')) }), [
    [2],
    [0],
  ]);
});

test('all of a version 2 song passes through the editor unchanged', () => {
  const row = [147, { note: 151, volume: 0.5, delay: 0.25 }, { track: { pan: 1 }, over: 2 }];
  const extras = {
    patternRows: 6,
    stepRows: [3],
    beatRows: 3,
    swing: 0.2,
    tempo: [[4, 900.5]],
    tuning: 442,
    volume: 2,
    seconds: 0,
    sounds: { coin: LEAD },
  };
  const song = checkSong(
    [5512.5, [[LEAD, [1, 1], [[row]], { name: 'A', program: 0 }]], extras],
    [],
  );
  assert.deepEqual(toArray(fromArray(song)), song);
});

test('tempo changes and the loop point keep their places as steps change', () => {
  const editor = editorOf([[[1, 1, 1], [[147, 0, 0, 0, 0, 0, 149]]]], {
    patternRows: 8,
    loop: 16,
    tempo: [
      [6, 100],
      [10, 200],
    ],
  });
  const timing = ({ song } = editor) => [song.stepRows, song.loop, ...song.tempo.flat()];
  arrange.setStepRows(editor, 4);
  assert.deepEqual(timing(), [[4], 12, 4, 100, 6, 200]);
  assert.equal(editor.sheet.rows, 4);
  arrange.duplicateSteps(editor);
  assert.deepEqual(timing(), [[4, 4], 16, 8, 100, 10, 200]);
  arrange.setPatternRows(editor, 12);
  assert.deepEqual(timing(), [[4, 4], 20, 8, 100, 10, 200]);
  editor.go({ step: 2 });
  arrange.removeSteps(editor);
  assert.deepEqual(timing(), [[4, 4], 8, 8, 200]);
  assert.deepEqual(passageAt(editor, 'pattern').range, [8, 20]);
  const notices = [];
  editor.subscribe(() => notices.push(editor.notice));
  arrange.setPatternRows(editor, 5);
  assert.match(notices[0], /after row 5 are gone/);
});

test('a track shows the columns that it uses, and a chord is pasted into one track', () => {
  const editor = editorOf([
    [[1], [[[147, { note: 151, volume: 0.5 }]]]],
    [[], []],
    [[], []],
  ]);
  const widths = () => editor.sheet.slots.map(({ group }) => group).join('');
  assert.equal(widths(), '0012');
  cells.addColumn(editor);
  assert.equal(widths(), '00012');
  cells.moveTo(editor, 1, 0);
  cells.moveTo(editor, 0, 0, true);
  const text = blocks.blockToText(blocks.copy(editor));
  cells.moveTo(editor, 2, 0);
  blocks.paste(editor, blocks.blockFromText(text));
  assert.equal(widths(), '00112');
  assert.deepEqual(notes(editor, 1, 0, 1), notes(editor, 0, 0, 1));
  assert.deepEqual(blocks.blockFromText('kilotone notes\n147 -1\n0 123').groups, [
    [[147, -1]],
    [[0, 123]],
  ]);
});

test('a field goes to every selected note, and a wrong value to none', () => {
  const editor = twoTracks();
  cells.selectAll(editor);
  cells.changeVolume(editor, -0.1);
  const soft = (note) => ({ note, volume: 0.9 });
  assert.deepEqual(notes(editor, 0, 0, 4), [soft(147), 0, soft(149), -1]);
  assert.throws(() => cells.changeCells(editor, ['instrument', 'nope'], () => 1), /nope/);
});

test('another instrument takes only the commands that it understands', () => {
  const editor = editorOf([
    [[1], [[{ note: 147, instrument: { fx_freq: 900 }, track: { pan: 1 } }]]],
  ]);
  const notices = [];
  editor.subscribe(() => notices.push(editor.notice));
  arrange.setInstrument(editor, { engine: 'opl2' });
  assert.deepEqual(notes(editor, 0, 0, 1), [{ note: 147, track: { pan: 1 } }]);
  assert.match(notices[0], /commands for fx_freq/);
});

test('a track keeps its preset’s name when it is changed, and its own name always', () => {
  const editor = new Editor(twoTracks().song, PRESETS);
  arrange.setInTrack(editor, ['instrument', 4], 7);
  assert.equal(editor.track.name, 'Soft lead');
  arrange.setInstrument(editor, PRESETS.get('Kick'));
  assert.equal(editor.track.name, 'Kick');
  arrange.setInTrack(editor, ['name'], 'Thump');
  arrange.setInstrument(editor, LEAD);
  assert.equal(editor.track.name, 'Thump');
});

test('notes and tempos have their usual names', () => {
  assert.deepEqual([147, 148, noteOfMidi(69), 5].map(noteName), ['C-5', 'C#5', 'A-4', '005']);
  for (const bpm of [60, 120, 128, 133.3, 175])
    for (const song of [{}, { tuning: 440, beatRows: 6 }])
      assert.equal(bpmOf(rowLenOf(bpm, song), song.beatRows), bpm);
});
