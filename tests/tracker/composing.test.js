// Version 2 songs, chords, recording and the piano roll, in a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toLink } from '../../js/index.js';
import { emptySong, TRACKER, useTracker } from '../support/tracker.js';

const openTracker = useTracker();
const HELD = { engine: 'opl2' };
const withSong = async (song, settings) => {
  const tracker = await openTracker({ url: `${TRACKER}#${await toLink(song)}`, ...settings });
  await tracker.shows('Opened');
  return tracker;
};
const hasRows = (tracker, rows) =>
  tracker.hasInAddress(([, [[, , [pattern]]]]) =>
    assert.deepEqual(pattern.slice(0, rows.length), rows),
  );

test('a chord is played, given a volume and commands, and put into another time', async () => {
  const tracker = await emptySong(openTracker());
  const { keyboard } = tracker.page;
  for (const key of 'qet') await keyboard.down(key);
  for (const key of 'qet') await keyboard.up(key);
  // A slider does not end the writing of notes.
  await tracker.page.getByRole('slider', { name: 'Pan', exact: true }).click();
  await tracker.press('w');
  await tracker.cell('pattern', 1, 0).click();
  await tracker.press('Enter 5 0 Tab 2 5');
  // The delay that is being typed stays with its cell.
  for (const y of [3, 0]) await tracker.cell('pattern', 1, y).click();
  await tracker.field('Name of a value to set').fill('fx_freq');
  await tracker.field('Value to set').fill('900');
  await tracker.button('Set').click();
  await hasRows(tracker, [
    [147, { note: 151, volume: 0.5, delay: 0.25, instrument: { fx_freq: 900 } }, 154],
    149,
  ]);
  assert.equal(await tracker.cell('pattern', 1, 0).getAttribute('data-more'), ' 50  +25 I900');

  await tracker.button('Song pane').click();
  await tracker.field('Metre').selectOption('3/4');
  await tracker.cell('pattern', 0, 4).click();
  for (const [name, value] of Object.entries({
    Swing: 30,
    'Step length': 12,
    'Tempo from here': 150,
  })) {
    await tracker.field(name).fill(String(value));
    await tracker.press('Enter');
  }
  await tracker.hasInAddress(([, , { patternRows, stepRows, swing, tempo, tuning }]) =>
    assert.deepEqual(
      [patternRows, stepRows, swing, tempo, tuning],
      [24, [12], 0.3, [[4, 4410]], 440],
    ),
  );
});

/** The middle of a row and a pitch in the roll, on the screen. */
async function spot({ page }, row, name) {
  const paper = await page.locator('#roll .paper').boundingBox();
  const lane = await page.locator(`#roll [title="${name}"]`).boundingBox();
  return [paper.x + ((row + 0.5) * paper.width) / 8, lane.y + lane.height / 2];
}

const EIGHT_ROWS = [5513, [[HELD, [], []]], { patternRows: 8 }];

test('notes are drawn, moved, stretched and erased in the roll, by mouse and by keys', async () => {
  const tracker = await withSong(EIGHT_ROWS);
  const { mouse } = tracker.page;
  const drag = async (from, to) => {
    await mouse.move(...(await spot(tracker, ...from)));
    await mouse.down();
    await mouse.move(...(await spot(tracker, ...to)), { steps: 2 });
    await mouse.up();
  };
  await drag([0, 'C-5'], [2, 'C-5']);
  await hasRows(tracker, [147, 0, 0, -1]);
  await drag([1, 'C-5'], [2, 'E-5']);
  await drag([3.45, 'E-5'], [1.45, 'E-5']);
  await hasRows(tracker, [0, 151, -1, 0, 0]);
  await tracker.press('ArrowRight ArrowRight ArrowUp Enter Shift+ArrowRight Control+ArrowUp');
  await hasRows(tracker, [0, 151, -1, 153, 0, -1]);
  await mouse.dblclick(...(await spot(tracker, 1, 'E-5')));
  await hasRows(tracker, [0, 0, 0, 153]);
});

test('a finger draws a note with a tap, and drags it', async () => {
  const tracker = await withSong(EIGHT_ROWS, { hasTouch: true });
  await tracker.page.touchscreen.tap(...(await spot(tracker, 1, 'C-5')));
  await hasRows(tracker, [0, 147, 0, -1]);
  const session = await tracker.page.context().newCDPSession(tracker.page);
  for (const [type, ...at] of [
    ['touchStart', 1, 'C-5'],
    ['touchMove', 2, 'C#5'],
    ['touchMove', 3, 'D-5'],
  ]) {
    const [x, y] = await spot(tracker, ...at);
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y }] });
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await hasRows(tracker, [0, 0, 0, 149, 0, -1]);
});

test('Record keeps a chord from MIDI with its velocities and its end', async () => {
  const script = () => {
    globalThis.midiKeys = {};
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([[0, globalThis.midiKeys]]) });
  };
  const tracker = await withSong(EIGHT_ROWS, { script });
  await tracker.button('MIDI input').click();
  await tracker.button('Record into the pattern').click();
  await tracker.page.locator('#pattern .playing').waitFor();
  await tracker.page.evaluate(() => {
    for (const data of [
      [0x90, 72, 127],
      [0x90, 76, 64],
      [0x80, 72, 0],
      [0x80, 76, 0],
    ])
      midiKeys.onmidimessage({ data });
  });
  await tracker.hears(151);
  await tracker.hasInAddress(([, [[, , [pattern]]]]) => {
    const [chord, ends] = pattern.filter(Boolean);
    assert.deepEqual([chord[0].note ?? chord[0], chord[1].note, chord[1].volume], [147, 151, 0.5]);
    // On the last row, the ends are within the notes' own cells.
    assert.deepEqual(ends ?? chord.map(({ cut }) => cut), ends ? [-1, -1] : [0.99, 0.99]);
  });
});

test('a note that is tried does not ring on into the song', async () => {
  const endless = Array(29).fill(0).with(0, 8).with(4, 200).with(14, 2600000).with(16, 200);
  const tracker = await withSong([5513, [[endless, [1], [[]]]]]);
  await tracker.press('Shift+W q');
  await tracker.hearsSound();
  await tracker.press('Space');
  await tracker.hearsSilence();
});
