// What the player's controls do to the sound. An offline context runs the same worklet, and makes
// every moment exact.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSameSound, peak } from '../support/audio.js';
import { BUSY_SONG, sonant } from '../support/songs.js';
import { assertClose, drone, largestStep, part, RATE, soundOf, useOffline } from './offline.js';

const { perform } = await useOffline();
const whole = await soundOf(BUSY_SONG);

test('pause holds the position, and play goes on from it', async () => {
  const { channels, paused } = await perform(
    1,
    async (player, at, notes, song) => {
      await player.play(song);
      at(0.2, () => player.pause());
      at(0.5, () => {
        notes.paused = [player.state, player.position];
        return player.play();
      });
    },
    BUSY_SONG,
  );
  assert.equal(paused[0], 'paused');
  assert.equal(peak(part(channels, 0.22, 0.5)[0]), 0);
  assertSameSound(part(channels, 0.52, 1), part(whole, paused[1] + 0.02, paused[1] + 0.5));
});

test('a replacement keeps a start that is yet to come', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, song) => {
      await player.play(song, { when: 0.5 });
      at(0.2, () => player.replace(song));
    },
    BUSY_SONG,
  );
  assert.equal(peak(part(channels, 0, 0.5)[0]), 0);
  assertSameSound(part(channels, 0.5, 1), part(whole, 0, 0.5));
});

test('300 effects can be asked for at once', async () => {
  const blip = sonant({ env_attack: 10, env_sustain: 30, env_release: 10 });
  const { channels } = await perform(
    1.1,
    (player, _, __, blip) =>
      Promise.all(
        Array.from({ length: 300 }, (_, i) => player.playEffect(blip, { when: i / 300 })),
      ),
    blip,
  );
  for (let i = 0; i < 300; i++) assert.ok(peak(part(channels, i / 300, (i + 1) / 300)[0]) > 0.05);
});

test('stop goes back to the start', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, song) => {
      await player.play(song);
      at(0.2, () => player.stop());
      at(0.5, () => player.play());
    },
    BUSY_SONG,
  );
  assert.equal(peak(part(channels, 0.22, 0.5)[0]), 0);
  assertSameSound(part(channels, 0.5, 1), part(whole, 0, 0.5));
});

test('calls that are not awaited take effect in order', async () => {
  const { channels } = await perform(
    0.2,
    async (player, _, __, song) => {
      player.play(song);
      player.stop();
      player.seek(1);
      await player.play();
    },
    BUSY_SONG,
  );
  assertClose(part(channels, 0.02, 0.2), part(whole, 1.02, 1.2));
});

test('a seek has the notes and echoes of its place', async () => {
  const { channels, position, duration } = await perform(
    1,
    async (player, at, notes, song) => {
      await player.play(song);
      at(0.2, () => player.seek(2));
      at(0.9, () => Object.assign(notes, { position: player.position, duration: player.duration }));
    },
    BUSY_SONG,
  );
  assertClose(part(channels, 0.22, 1), part(whole, 2.02, 2.8));
  assert.ok(Math.abs(position - 2.7) < 0.04, `${position}`);
  assert.equal(duration, whole[0].length / RATE);
});

test('a range loops seamlessly, and the position goes round', async () => {
  const { channels, position } = await perform(
    2,
    async (player, at, notes, song) => {
      await player.play(song, { loop: true, range: [0, 10] });
      at(1.9, () => Object.assign(notes, { position: player.position }));
    },
    BUSY_SONG,
  );
  assertSameSound(channels, await soundOf(BUSY_SONG, { loops: 9, range: [0, 10], seconds: 2 }));
  assert.ok(Math.abs(position - (1.9 % (20000 / 44100))) < 0.04, `${position}`);
});

test('mute, solo, meters and volume', async () => {
  const { channels, peaks } = await perform(
    2,
    async (player, at, notes, song) => {
      player.mute(1);
      await player.play(song);
      at(0.4, () => Object.assign(notes, { peaks: player.peaks }));
      at(0.5, () => player.solo(1));
      at(1, () => {
        player.solo(1, false);
        player.mute(1, false);
        player.volume = 0.5;
      });
    },
    BUSY_SONG,
  );
  const alone = (heard) =>
    soundOf([2000, BUSY_SONG[1].map((track, i) => [...track, { volume: Number(i === heard) }])]);
  assertClose(part(channels, 0, 0.5), part(await alone(0), 0, 0.5));
  assertClose(part(channels, 0.55, 1), part(await alone(1), 0.55, 1));
  assertClose(
    part(channels, 1.2, 2),
    part(whole, 1.2, 2).map((one) => one.map((x) => x / 2)),
  );
  assert.ok(peaks[0] > 0.01 && peaks[1] === 0, `${peaks}`);
});

test('a replacement keeps the position and makes no click', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, first, second) => {
      await player.play(first);
      at(0.5, () => player.replace(second));
    },
    drone(120),
    drone(127),
  );
  const second = await soundOf(drone(127));
  assertClose(part(channels, 0.52, 1), part(second, 0.52, 1));
  assert.ok(largestStep(channels) < 1.1 * largestStep(second));
});

test('a replacement at another tempo keeps the row', async () => {
  const { position } = await perform(
    1,
    async (player, at, notes, song) => {
      await player.play(song);
      at(0.8, () => player.replace([song[0] * 2, song[1]]));
      at(0.9, () => Object.assign(notes, { position: player.position }));
    },
    BUSY_SONG,
  );
  assert.ok(Math.abs(position - 1.7) < 0.07, `${position}`);
});

test('pause, seek and stop make no click', async () => {
  const { channels } = await perform(
    1,
    async (player, at, _, song) => {
      await player.play(song);
      at(0.2, () => player.pause());
      at(0.3, () => player.play());
      at(0.5, () => player.seek(1.2345));
      at(0.8, () => player.stop());
    },
    drone(127),
  );
  assert.ok(largestStep(channels) < 1.1 * largestStep(await soundOf(drone(127))));
});

test('many effects sound over the music, each on its frame', async () => {
  const starts = Array.from({ length: 40 }, (_, i) => 1001 + 333 * i);
  const { channels } = await perform(
    1,
    async (player, _, __, song, blip, frames, rate) => {
      await player.play(song);
      for (const [i, frame] of frames.entries())
        await player.playNote(blip, 120 + i, { when: frame / rate, volume: 0.5 });
    },
    BUSY_SONG,
    sonant(),
    starts,
    RATE,
  );
  const expected = await soundOf(BUSY_SONG, { seconds: 1 });
  for (const [i, start] of starts.entries()) {
    (await soundOf(sonant(), { note: 120 + i })).forEach((samples, channel) => {
      for (const [frame, x] of samples.entries()) expected[channel][start + frame] += x / 2;
    });
  }
  assertClose(channels, expected);
});

test('live notes of ZzFX and SoundBox sound as they render, and overlap', async () => {
  const instruments = [
    { engine: 'zzfx', randomness: 0, shape: 1, sustain: 0.2 },
    { engine: 'zzfx', randomness: 0, zzfxm: true, sustain: 0.2 },
    { engine: 'soundbox', osc2Volume: 90, panAmount: 120, panSpeed: 6 },
  ];
  const notes = [140, 152];
  for (const instrument of instruments) {
    const { channels } = await perform(
      0.8,
      async (player, _, __, live, pitches) => {
        for (const [i, note] of pitches.entries())
          await player.playNote(live, note, { when: 0.1 * (i + 1) });
      },
      instrument,
      notes,
    );
    const expected = channels.map(({ length }) => new Float32Array(length));
    for (const [i, note] of notes.entries()) {
      const sound = await soundOf(instrument, { note });
      expected.forEach((samples, channel) => {
        for (const [frame, x] of (sound[channel] ?? sound[0]).entries())
          samples[(RATE / 10) * (i + 1) + frame] += x;
      });
    }
    assert.ok(peak(expected[0]) > 0.1);
    assertClose(channels, expected);
  }
});

test('a start is on its frame while the worklet is told an old time, as Chromium does under load', async () => {
  const { channels } = await perform(
    0.5,
    async (player, _, __, song) => {
      const lagging = `const { get } = Object.getOwnPropertyDescriptor(globalThis, 'currentFrame');
        Object.defineProperty(globalThis, 'currentFrame', { get: () => get.call(globalThis) & -1024 });`;
      await player.node.context.audioWorklet.addModule(
        `data:text/javascript,${encodeURIComponent(lagging)}`,
      );
      await player.play(song, { when: 0.11 });
    },
    BUSY_SONG,
  );
  assertSameSound(part(channels, 0.11, 0.5), part(whole, 0, 0.39));
});
