// The score in the JS target, against the core. Sonant without noise gives the same samples, so it
// shows that every event falls on its frame.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { pack, render } from '../../js/index.js';
import { peak, snr } from '../support/audio.js';
import { bandDistance } from '../support/bands.js';
import { audioContext } from '../support/packed.js';
import { anyScore } from '../support/scores.js';
import { pattern, sonant } from '../support/songs.js';

const LEAST_SNR = 40;

const TONE = sonant({ env_sustain: 4000, env_release: 2000 });
const ECHOED = sonant({ fx_delay_time: 3, fx_delay_amt: 120, fx_pan_freq: 6, fx_pan_amt: 150 });
const KIT = {
  engine: 'kit',
  notes: { 135: { instrument: TONE, note: 120, volume: 0.5 }, 142: ECHOED },
};
const upTo = (max) => fc.integer({ min: 0, max });
const EXACT_PLAYERS = [
  [TONE, { osc1_oct: upTo(2).map((n) => n + 7), env_release: upTo(9000), env_master: upTo(200) }],
  [ECHOED, {}],
  [KIT, {}],
];

async function play(source, options, index) {
  const { code } = await pack(source, { ...options, target: 'js' });
  return new Function(`'use strict';${code};return song`)()(audioContext, index);
}

async function assertPlays(source, options) {
  const { channels } = await render(source, options);
  const audio = await play(source, options);
  if (peak(channels[0]) + peak(channels[1]) < 1e-6)
    return assert.ok(peak(audio.channels[0]) < 1e-6);
  const ratio = snr(channels, audio.channels);
  return assert.ok(ratio >= LEAST_SNR, `${ratio} dB`);
}

test('any score gives the samples of a render', () =>
  fc.assert(fc.asyncProperty(anyScore(EXACT_PLAYERS), assertPlays), {
    seed: 18,
    numRuns: 30,
    endOnFailure: true,
  }));

test('and so it does with loops, a range, a track alone or a length', () => {
  const options = fc.record(
    {
      loops: fc.constant(3),
      range: fc.constant([1, 3]),
      track: upTo(0),
      seconds: fc.constantFrom(0.1, 2),
    },
    { requiredKeys: [] },
  );
  return fc.assert(fc.asyncProperty(anyScore(EXACT_PLAYERS), options, assertPlays), {
    seed: 5,
    numRuns: 15,
    endOnFailure: true,
  });
});

test("commands move Sonant's pan and echo", async () => {
  const rows = pattern({ 0: 147, 4: 150, 8: 140, 16: 147, 20: 152, 28: 135 });
  rows[7] = { instrument: { fx_delay_amt: 150, fx_delay_time: 2 } };
  rows[15] = { instrument: { fx_pan_amt: 250, fx_pan_freq: 5, fx_delay_time: 5 } };
  rows[27] = { instrument: { fx_delay_amt: 0 } };
  const song = [2048, [[TONE, [1, 1], [rows]]]];
  const distance = bandDistance((await render(song)).channels, (await play(song)).channels);
  assert.ok(distance < 0.5, `${distance} dB`);
});

test('a song pays only for what it uses', async () => {
  const lengthWith = async (cell, extras) => {
    const rows = pattern({ 0: 147, 4: 150 });
    rows[1] = cell;
    return (await pack([3000, [[TONE, [1], [rows]]], { tuning: 440, ...extras }])).code.length;
  };
  const plain = await lengthWith(0);
  for (const cell of [-1, { volume: 0.2, over: 1 }, { track: { pan: 1 } }])
    assert.ok((await lengthWith(cell)) > plain + 40, JSON.stringify(cell));
  // These are worked out by the packer, and a slide means nothing to Sonant.
  assert.equal(await lengthWith({ slide: 3 }), plain);
  assert.ok((await lengthWith(0, { swing: 0.2, tempo: [[2, 1000]] })) < plain + 10);
});

test('a seamless song is one pass, with its tails on its start', async () => {
  const rows = pattern({ 0: 147, 14: 150, 30: 140 });
  rows[20] = { track: { volume: 0.4 }, over: 4 };
  const echoed = sonant({ fx_delay_time: 7, fx_delay_amt: 150 });
  const song = [
    900,
    [
      [echoed, [1, 1, 1], [rows]],
      [TONE, [1], [rows]],
    ],
    { loop: 32 },
  ];
  await assertPlays(song, { seamless: true });
  await assertPlays(song, { seamless: true, range: [3, 9] });

  // An effect beside it is left as it is.
  const { channels } = await play([song, ECHOED], { seamless: true }, 1);
  assert.ok(snr((await render(ECHOED)).channels, channels) >= LEAST_SNR);
});

test("a song's sounds follow the inputs, with their names", async () => {
  const sounds = { jump: { instrument: ECHOED, note: 160 }, 'hit 2': TONE };
  const song = [900, [[TONE, [1], [pattern({ 0: 147 })]]], { sounds }];
  const { code, names } = await pack([song, TONE], { module: true, loops: 1 });
  assert.deepEqual(names, [undefined, undefined, 'jump', 'hit_2']);
  const exported = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const { channels } = await exported.song(audioContext, exported.jump);
  assert.ok(snr((await render(sounds.jump)).channels, channels) >= LEAST_SNR);
  assert.equal((await pack(song, { all: true })).names.length, 3);
});
