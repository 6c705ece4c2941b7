// How a packed script gives its sound: at once, in slices, as a stream, or from the fewest bytes.

import assert from 'node:assert/strict';

import { test } from 'node:test';
import fc from 'fast-check';
import { pack, render } from '../../js/index.js';
import { assertRefused, cents, peak, pitchOf, snr } from '../support/audio.js';
import { bandDistance } from '../support/bands.js';
import { audioContext, startPacked } from '../support/packed.js';
import { PIECES } from '../support/pieces.js';
import { anyScore } from '../support/scores.js';
import { pattern, sonant } from '../support/songs.js';

const ECHOED = sonant({ fx_delay_time: 7, fx_delay_amt: 150 });
const ROWS = [pattern({ 0: 147, 8: -1, 14: 150, 31: 140 }), pattern({ 3: 152 })];
const TRACKS = [
  [ECHOED, [2, 1, 1], ROWS],
  [sonant({ osc1_oct: 7 }), [1, 2], ROWS],
];
const PLAIN = [500, TRACKS, { loop: 32 }];
const SWUNG = [500, TRACKS, { loop: 32, swing: 0.2 }];

/** Its clock gains 7 ms whenever it is read. */
function load(code) {
  let [time, pauses] = [0, 0];
  class Clock {
    ticks = time++;
    valueOf = () => 7 * this.ticks;
  }
  const pause = (resume) => {
    pauses++;
    queueMicrotask(resume);
  };
  const song = new Function('Date', 'setTimeout', `'use strict';${code};return song`)(Clock, pause);
  return { song, pauses: () => pauses };
}

test('what returned a buffer or a promise in the release still does', async () => {
  for (const [source, options, returns] of [
    [PLAIN, {}, 'buffer'],
    [PLAIN, { loops: 20, seconds: 3 }, 'buffer'],
    [[PLAIN, ECHOED], {}, 'buffer'],
    [PLAIN, { target: 'wasm' }, 'promise'],
    [PLAIN, { rate: 22050 }, 'promise'],
    [PLAIN, { loops: 2, range: [1, 5] }, 'promise'],
    [ECHOED, { loops: 2 }, 'promise'],
    ...['jagex', 'opl2', 'retro', 'synthdef', 'mixed'].map((name) => [
      PIECES[name],
      { seconds: 0.1 },
      'promise',
    ]),
  ]) {
    const packed = await pack(source, options);
    const result = load(packed.code).song(audioContext);
    assert.equal(packed.returns, returns);
    assert.equal(result instanceof Promise, returns === 'promise');
    assert.ok((await result).getChannelData(0).length);
  }
});

test('long work pauses, and gives the same sound', async () => {
  for (const [source, options] of [
    [PLAIN, { sliced: true }],
    [PLAIN, { sliced: true, seconds: 19 }],
    [PLAIN, { target: 'wasm' }],
    [SWUNG, {}],
  ]) {
    const long = { ...options, loops: 30 };
    const { song, pauses } = load((await pack(source, long)).code);
    const { channels } = await song(audioContext);
    assert.ok(pauses() > 200, `${pauses()} pauses`);
    assert.ok(snr((await render(source, long)).channels, channels) > 45);
  }
});

async function assertStreams(source, options, seconds = 4) {
  const { advance, started } = await startPacked(
    (await pack(source, { ...options, stream: true })).code,
  );
  const { channels } = await render(source, { loops: Infinity, seconds });
  const streamed = advance(seconds).map((samples) => samples.subarray(0, channels[0].length));
  assert.ok(started[0].time < 0.05);
  assert.ok(started.every(({ time, madeAt }) => time > madeAt && time < madeAt + 2.2));
  if (peak(channels[0]) + peak(channels[1]) < 1e-6) return;
  const ratio = snr(channels, streamed);
  assert.ok(ratio > 40, `${ratio} dB`);
}

for (const target of ['js', 'wasm']) {
  test(`${target}: a stream loops with its tails, for at most 350 bytes`, async () => {
    for (const song of [PLAIN, SWUNG]) await assertStreams(song, { target }, 6);
    // In the core, a song that loops also keeps the code for that.
    for (const source of [PLAIN, ECHOED, PIECES.jagex, ...(target === 'js' ? [SWUNG] : [])]) {
      const [plain, streamed] = [
        await pack(source, { target }),
        await pack(source, { target, stream: true }),
      ];
      assert.equal(streamed.returns, 'node');
      const more = streamed.deflatedBytes - plain.deflatedBytes;
      assert.ok(more <= 350, `${more} bytes more than ${plain.deflatedBytes}`);
    }
  });

  test(`${target}: in a stream an effect ends, and \`stop\` ends a song`, async () => {
    for (const song of [PLAIN, SWUNG]) {
      const { code } = await pack([song, ECHOED], { target, stream: true });
      const effect = await startPacked(code, { index: 1 });
      const { channels } = await render(ECHOED);
      const streamed = effect.advance(9).map((samples) => samples.subarray(0, channels[0].length));
      assert.ok(snr(channels, streamed) > 45);
      assert.deepEqual(effect.timers, []);

      const { node, advance, timers, started } = await startPacked(code);
      advance(1);
      node.stop();
      const count = started.length;
      advance(1);
      assert.deepEqual([node.isConnected, timers, started.length], [false, [], count]);
    }
  });

  test(`${target}: a stream keeps its pitch at the context's rate`, async () => {
    const song = [9000, [[sonant({ env_sustain: 40000 }), [1], [pattern({ 0: 147 })]]]];
    const { code } = await pack(song, { target, stream: true });
    const [left] = (await startPacked(code, { sampleRate: 48000 })).advance(1);
    const expected = pitchOf((await render(song)).channels[0].subarray(2000, 38000), 44100);
    assert.ok(Math.abs(cents(pitchOf(left.subarray(2000, 38000), 48000), expected)) < 1);
  });
}

test('any score streams as it loops in the core', () => {
  const players = [
    [sonant(), { osc1_oct: fc.constantFrom(7, 8, 9) }],
    [ECHOED, {}],
  ];
  const property = fc.asyncProperty(anyScore(players), (song) =>
    assertStreams(song, { target: 'js' }),
  );
  return fc.assert(property, { seed: 3, numRuns: 10, endOnFailure: true });
});

test('a stream cannot be seamless too', () =>
  assertRefused(pack(PLAIN, { stream: true, seamless: true }), 'option', /loops by itself/));

test('the smallest player is smaller, pauses, and keeps the levels of a render', async () => {
  const filtered = { osc1_waveform: 2, fx_filter: 2, fx_freq: 3000, fx_resonance: 150 };
  const swept = {
    ...filtered,
    lfo_fx_freq: 1,
    lfo_osc1_freq: 1,
    lfo_freq: 6,
    lfo_amt: 90,
    lfo_waveform: 3,
  };
  const wide = {
    osc2_oct: 7,
    osc2_vol: 90,
    osc2_detune: 9,
    osc2_xenv: 1,
    fx_pan_freq: 6,
    fx_pan_amt: 200,
  };
  const rows = [pattern({ 0: 147, 9: 150, 20: 140, 31: 135 })];
  const songOf = (...all) => [
    1500,
    all.map((changes, i) => [sonant(changes), [1, i % 2, 1], rows, { pan: i / 4 }]),
  ];
  const songs = [
    songOf({}),
    songOf(filtered, wide),
    songOf(swept, { osc1_waveform: 1, fx_delay_time: 5, fx_delay_amt: 99 }),
  ];
  for (const sources of [...songs.map((song) => [song]), [...songs, ECHOED], [PLAIN]]) {
    const smallest = await pack(sources, { smallest: true });
    const usual = await pack(sources, { sliced: true });
    // A song with note-offs keeps the usual player.
    assert.ok(smallest.deflatedBytes <= usual.deflatedBytes - (sources[0] === PLAIN ? 0 : 50));
    for (const [index, source] of sources.entries()) {
      const { song, pauses } = load(smallest.code);
      const { channels } = await song(audioContext, index);
      const distance = bandDistance((await render(source)).channels, channels);
      assert.ok(distance < 0.5, `${distance} dB`);
      assert.ok(source === ECHOED || pauses() > 0);
    }
  }
});

test('the breakdown adds up, by engine and by piece', async () => {
  const many = Array.from({ length: 70 }, (_, i) => sonant({ env_attack: i }));
  for (const [sources, options] of [
    [[PLAIN, ECHOED]],
    [[SWUNG, ECHOED]],
    [[PLAIN, ECHOED], { target: 'wasm' }],
    [many],
  ]) {
    const { breakdown, deflatedBytes, target, code } = await pack(sources, options);
    const { player, engines, pieces } = breakdown;
    assert.equal(
      [player, ...Object.values(engines), ...pieces].reduce((a, b) => a + b),
      deflatedBytes,
    );
    assert.deepEqual(Object.keys(engines), target === 'js' ? ['sonant'] : []);
    assert.equal(pieces.length, sources.length);
    assert.ok(sources === many || (pieces[0] > pieces[1] && pieces[1] > 0));
    assert.match(code, /^[ -~]+\n$/);
  }
});

test('a fall back to WASM names the piece and the cause', async () => {
  const { target, fallback } = await pack([PLAIN, ECHOED], { loops: 2 });
  assert.equal(target, 'wasm');
  assert.match(fallback, /^piece 2: .*a lone note that loops; .*wasm/);
  assert.equal((await pack(PLAIN, { target: 'wasm' })).fallback, undefined);
});
