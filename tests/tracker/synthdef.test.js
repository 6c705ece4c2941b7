import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ar, defFile, kr, mul, outputs, play } from '../support/defs.js';
import { emptySong, useTracker } from '../support/tracker.js';

const openTracker = useTracker();

test("a def's panel moves the mouse, and chooses the controls that notes set", async () => {
  const [key, level] = outputs(2, kr.Control());
  const tone = mul(ar.SinOsc(mul(key, kr.MouseX(1, 2, 0, 0)), 0), ar.Line(level, 0, 0.2, 2));
  const file = defFile({ controls: { key: 60, level: 0.3 }, units: [play(0, tone)] });
  const tracker = await emptySong(openTracker());
  await tracker.drop('mouse.scsyndef', Buffer.from(file));
  await tracker.field('MouseX value').fill('0.8');
  await tracker.press('Enter');
  const choose = (name, option) =>
    tracker.page.getByRole('combobox', { name }).selectOption(option);
  await choose('Pitch to', 'key');
  await choose('Pitch as', 'MIDI note');
  await choose('Volume to', 'level');
  await tracker.hasInAddress((song) => {
    const { set, pitch, pitchUnit, volume } = song[1].at(-1)[0];
    assert.deepEqual([set, pitch, pitchUnit, volume], [{ MouseX: 0.8 }, 'key', 'midi', 'level']);
  });
});
