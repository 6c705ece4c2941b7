import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  info,
  load,
  render,
  stream,
  synthdefControls,
  synthdefInstrument,
} from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { add, ar, defFile, int32, kr, outputs, play, special } from '../support/defs.js';
import { difference, renderDefBothWays, runScsynth } from '../support/scsynth.js';

const near = (actual, expected) => assert.ok(Math.abs(actual / expected - 1) < 1e-3, `${actual}`);

const pointed = defFile({
  controls: { amps: [1, 2] },
  variants: { other: { amps: [3, 4] } },
  units: [
    play(0, kr.MouseX(100, 400, 1, 0.2), add(kr.MouseButton(1, 3, 0), kr.KeyState(38, 10, 20, 0))),
  ],
});

test('the mouse is controls, beside those of the def', async () => {
  const controls = { amps: [1, 2], MouseX: 0.5, MouseButton: 0 };
  assert.deepEqual((await info(pointed)).defs[0].controls, controls);
  const instrument = await synthdefInstrument(pointed, { variant: 'other', set: { MouseX: 1 } });
  assert.deepEqual((await synthdefControls(instrument)).controls, { ...controls, amps: [3, 4] });
  await assertRefused(
    load({ ...instrument, set: { MouseY: 1 } }),
    'invalid',
    /it has amps, MouseX, MouseButton$/,
  );

  const first = async (set) =>
    (await render(pointed, { set, seconds: 0.01 })).channels.map((one) => one[0]);
  assert.deepEqual(await first({}), [200, 11]);
  assert.deepEqual(await first({ MouseX: 7, MouseButton: 1 }), [400, 13]);
  const linear = defFile({ units: [play(0, kr.MouseY(-1, 3, 0, 0.2))] });
  assert.equal((await render(linear, { set: { MouseY: 0.75 }, seconds: 0.01 })).channels[0][0], 2);
});

test('the mouse glides, by 60 dB in its lag', async () => {
  const reader = await stream(pointed);
  const block = new Float32Array(8832 + 64);
  reader.read([block]);
  reader.set({ MouseX: 0 });
  reader.read([block]);
  near(block[8832], 100.1);
  assert.ok(block[64] > 190 && block[64] < 200);
});

test('a name for a slot that the def lacks is passed over, as in scsynth', async () => {
  const file = Buffer.from(
    defFile({
      controls: { unused: 1, freq: 300 },
      units: [play(0, ar.SinOsc(special(1, kr.Control()), 0))],
    }),
  );
  file.set(int32(2), file.indexOf('unused') + 'unused'.length);
  const [theirs] = runScsynth(file, [[0, '/s_new', 'test', 1000, 1, 0]], { seconds: 0.1 });
  const [ours] = (await render(file, { seconds: 0.1 })).channels;
  assert.equal(difference({ theirs, ours }, 70), undefined);
  assert.deepEqual((await info(file)).defs[0].controls, { freq: 300 });
});

test('a def can have 16,384 controls', async () => {
  const withControls = (count) => ({
    controls: { many: new Array(count - 1).fill(1), freq: 100 },
    units: [play(0, ar.SinOsc(outputs(count, kr.Control()).at(-1), 0))],
  });
  const { theirs, ours } = await renderDefBothWays(withControls(5000), { set: { freq: 300 } });
  assert.equal(difference({ theirs: theirs[0], ours: ours[0] }, 70), undefined);
  await load(defFile(withControls(16384)));
  await assertRefused(load(defFile(withControls(16385))), 'limit', /16384 controls/);
});
