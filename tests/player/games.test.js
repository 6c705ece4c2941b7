// What games ask of the player: fades, volumes, pan and pitch, pauses of effects, and rows as events.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Timeline } from '../../js/song/timeline.js';
import { assertSameSound, cents, noteHertz, peak, pitchOf } from '../support/audio.js';
import { BUSY_SONG, sonant } from '../support/songs.js';
import {
  assertClose,
  drone,
  largestStep,
  part,
  RATE,
  shaped,
  soundOf,
  sum,
  useOffline,
} from './offline.js';

const { perform, performWith } = await useOffline();
const [LOW, HIGH] = [drone(120), drone(139)];
const [low, high] = [await soundOf(LOW, { seconds: 1 }), await soundOf(HIGH, { seconds: 1 })];

/** From 0 at one time to 1 at another. */
const ramp = (time, from, to) => Math.max(0, Math.min(1, (time - from) / (to - from)));
const delayed = (channels, seconds) =>
  channels.map((one) => one.map((_, i) => one[i - Math.round(seconds * RATE)] ?? 0));

for (const [name, settings] of Object.entries({
  'the worklet': {},
  'kilotone/sonant': { entry: 'sonant' },
  'an offline context with no worklet': { worklet: false },
})) {
  test(`music fades in, crossfades and fades out: ${name}`, async () => {
    const { channels, state } = await performWith(settings)(
      2,
      async (player, at, notes, first, second) => {
        await player.play(first, { fade: 0.2 });
        at(0.4, () => player.play(second, { fade: 0.8 }));
        at(1.4, () => {
          player.stop({ fade: 0.4 });
          notes.state = player.state;
        });
      },
      LOW,
      HIGH,
    );
    const [first, second] = await Promise.all(
      [LOW, HIGH].map((song) => soundOf(song, { seconds: 2 })),
    );
    const expected = sum(
      shaped(first, (time) => ramp(time, 0, 0.2) * ramp(time, 1.2, 0.4)),
      shaped(delayed(second, 0.4), (time) => ramp(time, 0.4, 1.2) * ramp(time, 1.8, 1.4)),
    );
    assertClose(channels, expected);
    assert.equal(state, 'stopped');
  });
}

test('a pause and a replacement can fade, and a later seek does not', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, first, second) => {
      await player.play(first);
      at(0.2, () => player.replace(second, { fade: 0.2 }));
      at(0.6, () => player.seek(0.6));
      at(0.8, () => player.pause({ fade: 0.1 }));
    },
    LOW,
    HIGH,
  );
  const expected = sum(
    shaped(low, (time) => ramp(time, 0.4, 0.2)),
    shaped(high, (time) => ramp(time, 0.2, 0.4) * ramp(time, 0.9, 0.8)),
  );
  assertClose(channels, expected);
});

test('music and effects have volumes of their own, under that of both', async () => {
  const { channels, volumes } = await perform(
    1,
    async (player, at, notes, music, effect) => {
      player.musicVolume = 0.5;
      await player.play(music);
      await player.playEffect(effect, { volume: 0.8 });
      player.effectsVolume = 0.25;
      at(0.4, () => Object.assign(player, { volume: 0.5, effectsVolume: 2 }));
      at(0.8, () =>
        Object.assign(notes, {
          volumes: [player.volume, player.musicVolume, player.effectsVolume],
        }),
      );
    },
    LOW,
    HIGH,
  );
  const mix = (music, effect) =>
    sum(
      shaped(low, () => music),
      shaped(high, () => effect),
    );
  assertClose(part(channels, 0, 0.4), part(mix(0.5, 0.2), 0, 0.4));
  assertClose(part(channels, 0.42, 1), part(mix(0.25, 0.8), 0.42, 1));
  assert.ok(largestStep(channels) < 1.1 * largestStep(mix(0.25, 0.8)));
  assert.deepEqual(volumes, [0.5, 0.5, 2]);
});

test('a volume of 0 silences the effect that follows at once', async () => {
  const { channels } = await perform(
    0.4,
    (player, at, _, click) => {
      at(0.2, () => {
        player.volume = 0;
        return player.playEffect(click);
      });
    },
    sonant({ env_attack: 0 }),
  );
  assert.equal(peak(channels[0]), 0);
});

test('an effect has a pan', async () => {
  const { channels } = await perform(
    1,
    (player, _, __, effect) => player.playEffect(effect, { pan: 0.75 }),
    LOW,
  );
  assertClose(
    channels,
    shaped(low, (_, channel) => (channel ? 1 : 0.25)),
  );
});

const pitchWith = async (options) => {
  const act = (player, _, __, effect, options) => player.playEffect(effect, options);
  const [samples] = part((await perform(0.4, act, HIGH, options)).channels, 0.2, 0.4);
  return pitchOf(samples, RATE);
};

test('an effect has a pitch, which can vary at each play', async () => {
  for (const pitch of [0.25, 1.5, 4])
    assert.ok(Math.abs(cents(await pitchWith({ pitch }), noteHertz(139) * pitch)) < 1, `${pitch}`);
  const shares = [];
  for (let i = 0; i < 6; i++)
    shares.push((await pitchWith({ pitch: 2, randomness: 0.1 })) / noteHertz(139) / 2);
  assert.ok(
    shares.every((share) => Math.abs(share - 1) < 0.101),
    `${shares}`,
  );
  assert.ok(Math.max(...shares) - Math.min(...shares) > 0.002, `${shares}`);
});

test('music at another pitch keeps its own seconds', async () => {
  const { position, duration } = await perform(
    0.6,
    async (player, at, notes, song) => {
      await player.play(song, { pitch: 2, from: 1 });
      at(0.4, () => Object.assign(notes, { position: player.position, duration: player.duration }));
    },
    BUSY_SONG,
  );
  assert.ok(Math.abs(position - 1.8) < 0.04, `${position}`);
  assert.ok(Math.abs(duration - (await soundOf(BUSY_SONG))[0].length / RATE) < 1e-3);
});

test('bad values are refused by name', async () => {
  const { messages } = await perform(
    0.1,
    async (player, _, notes, song) => {
      const refusal = (options) =>
        player.playEffect(song, options).catch((error) => `${error.code}: ${error.message}`);
      notes.messages = await Promise.all(
        [{ pan: 2 }, { pitch: 0 }, { randomness: -1 }, { fade: '1' }].map(refusal),
      );
    },
    LOW,
  );
  assert.deepEqual(
    messages.map((message) => message.split(' is ')[0]),
    ['option: pan', 'option: pitch', 'option: randomness', 'option: fade'],
  );
});

test('paused effects wait, scheduled and loading ones too, while later ones play', async () => {
  const BLIP = sonant();
  const { channels } = await perform(
    1.6,
    async (player, at, _, long, blip) => {
      await player.playEffect(long);
      await player.playEffect(blip, { when: 0.4 });
      at(0.2, () => {
        const loading = player.playEffect(blip, { pan: 1 });
        player.pauseEffects();
        return loading;
      });
      at(0.3, () => player.playEffect(blip));
      at(0.8, () => player.resumeEffects());
      at(1.4, () => player.stopEffects());
    },
    LOW,
    BLIP,
  );
  const blip = await soundOf(BLIP, { seconds: 1.6 });
  assertClose(part(channels, 0.22, 0.8), part(delayed(blip, 0.3), 0.22, 0.8));
  const held = delayed(await soundOf(LOW, { seconds: 1.6 }), 0.6 - 512 / RATE);
  const loading = shaped(delayed(blip, 0.8), (_, channel) => channel);
  assertClose(
    part(channels, 0.82, 1.4),
    part(sum(sum(held, loading), delayed(blip, 1)), 0.82, 1.4),
  );
  assert.equal(peak(part(channels, 1.42, 1.6)[0]), 0);
});

test('one effect can pause, resume and fade out', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, song) => {
      const effect = await player.playEffect(song);
      at(0.2, () => effect.pause({ fade: 0.2 }));
      at(0.4, () => effect.resume({ fade: 0.2 }));
      at(0.8, () => effect.stop({ fade: 0.1 }));
    },
    LOW,
  );
  assertClose(
    channels,
    shaped(low, (time) => ramp(time, 0.4, 0.2) + ramp(time, 0.4, 0.6) * ramp(time, 0.9, 0.8)),
  );
});

test('of a burst of 300, 128 sound', async () => {
  const { channels } = await perform(
    0.1,
    (player, _, __, blip) =>
      Promise.all(Array.from({ length: 300 }, () => player.playEffect(blip))),
    sonant(),
  );
  assertClose(
    channels,
    shaped(await soundOf(sonant(), { seconds: 0.1 }), () => 128),
  );
});

test('a context of any quantum gives the same sound', async () => {
  for (const renderSizeHint of [100, 8192]) {
    const { channels, quantum } = await performWith({ renderSizeHint })(
      1,
      (player, _, notes, song) => {
        notes.quantum = player.node.context.renderQuantumSize ?? 'fixed';
        return player.play(song, { when: 0.3 });
      },
      BUSY_SONG,
    );
    assert.ok([renderSizeHint, 'fixed'].includes(quantum), `${quantum}`);
    assertSameSound(part(channels, 0.3, 1), await soundOf(BUSY_SONG, { seconds: 0.7 }));
  }
});

/** The events of two seconds, as lists of their fields. */
async function eventsOf(song, options, act = () => {}, settings = {}) {
  const { row, beat } = await performWith(settings)(
    2.1,
    `async (player, at, notes, song, options) => {
      const heard = { row: [], beat: [] };
      for (const type in heard)
        player.addEventListener(type, ({ row, step, beat, time }) => heard[type].push({ row, step, beat, time }));
      await player.play(song, options);
      (${act})(player, at, song);
      at(2, async () => {
        await tools.sleep(0);
        Object.assign(notes, structuredClone(heard));
      });
    }`,
    song,
    options,
  );
  return { rows: row, beats: beat };
}

const assertTimes = (events, expected) =>
  events.forEach(({ time }, i) => {
    assert.ok(
      Math.abs(time - expected(i)) <= 1 / RATE,
      `event ${i} at ${time}, not ${expected(i)}`,
    );
  });

test('each row and beat is told once, with its time', async () => {
  for (const entry of ['kilotone', 'sonant']) {
    const { rows, beats } = await eventsOf(BUSY_SONG, { when: 0.1 }, undefined, { entry });
    assert.deepEqual(
      rows.map(({ row, step, beat }) => [row, step, beat]),
      Array.from({ length: 42 }, (_, row) => [row, row >> 5, (row % 32) / 4]),
    );
    assertTimes(rows, (row) => 0.1 + (row * 2000) / 44100);
    assert.deepEqual(
      beats,
      rows.filter(({ row }) => row % 4 === 0),
    );
  }
});

test('rows go round in a loop, and on through a pause and a replacement', async () => {
  const { rows } = await eventsOf(BUSY_SONG, { loop: true, range: [3, 10] }, (player, at, song) => {
    at(0.8, () => player.replace(song));
    at(1.2, () => player.pause());
    at(1.6, () => player.play());
  });
  assert.deepEqual(
    rows.map(({ row }) => row),
    Array.from({ length: 36 }, (_, i) => 3 + (i % 7)),
  );
  assertTimes(rows, (i) => (i * 2000) / 44100 + (i > 26 ? 0.4 - 512 / RATE : 0));
});

test('rows follow swing, changes of tempo, short steps and the rows of a beat', async () => {
  const extras = {
    patternRows: 6,
    stepRows: [6, 4],
    beatRows: 3,
    swing: 0.3,
    tempo: [[8, 1500.5]],
  };
  const song = [3000, [[sonant(), [1, 1, 1], [[147]]]], extras];
  const { rows, beats } = await eventsOf(song, {});
  const timeline = new Timeline(song);
  assert.equal(rows.length, 16);
  assertTimes(rows, (row) => timeline.frameAt(row) / 44100);
  assert.deepEqual(
    beats.map(({ row, step, beat }) => `${row} ${step} ${beat}`),
    ['0 0 0', '3 0 1', '6 1 0', '9 1 1', '10 2 0', '13 2 1'],
  );
});

test("a song's sounds play by name", async () => {
  const jump = { instrument: sonant(), note: 160 };
  const { channels, refusal } = await perform(
    0.4,
    async (player, _, notes, song) => {
      player.musicVolume = 0;
      await player.play(song);
      await player.playEffect('jump');
      notes.refusal = await player.playEffect('jmup').catch(({ message }) => message);
    },
    [...LOW, { sounds: { coin: sonant(), jump } }],
  );
  assertSameSound(channels, await soundOf(jump, { seconds: 0.4 }));
  assert.equal(refusal, 'the sound is "jmup"; expected a piece, or one of: coin, jump');
});
