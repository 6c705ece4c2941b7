// The player in a running context that is suspended, closes or fails.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { render } from '../../js/index.js';
import { peak } from '../support/audio.js';
import { launchChromium } from '../support/browser.js';
import { BUSY_SONG, sonant } from '../support/songs.js';
import { buildPage, openPage } from './page.js';

const browser = await launchChromium();
after(() => browser.close());
const { fileUrl } = buildPage();
const run = async (...args) => {
  const inPage = await openPage(browser, fileUrl);
  return inPage(...args).finally(() => inPage.page.close());
};

/** Runs in the page. The test sets the wall clock of both threads, so that a slow machine ages nothing. */
async function whileSuspended(blip, plays, resumedAt) {
  const { context, player, now, record } = await tools.live(44100, { autoResume: false });
  await context.suspend();
  const clock = encodeURIComponent(`Date.now = () => ${resumedAt}`);
  await context.audioWorklet.addModule(`data:text/javascript,${clock}`);
  const start = now();
  const effects = [];
  for (const [time, { delay = 0, ...options } = {}] of plays) {
    Date.now = () => time;
    effects.push(await player.playEffect(blip, { ...options, when: context.currentTime + delay }));
  }
  // An effect that is stopped is reported, and so all before it have arrived.
  const last = await player.playEffect(blip, { loop: true });
  last.stop();
  await last.ended;
  await context.resume();
  await Promise.all(effects.filter((_, i) => !plays[i][1]?.loop).map(({ ended }) => ended));
  const [samples] = await record(start, now() + 8000);
  context.close();
  return samples;
}

test('of the effects that wait for a suspended context, only the fresh ones play', async () => {
  const one = peak((await render(sonant())).channels[0]);
  const level = async (...args) =>
    Math.round((100 * peak(await run(whileSuspended, sonant(), ...args))) / one) / 100;
  const shots = Array.from({ length: 30 }, (_, i) => [1000 + 50 * i]);
  assert.equal(await level(shots, 2500), 1, 'the last is fresh');
  assert.equal(await level(shots, 4000), 0, 'all are stale');
  assert.equal(await level([...shots, [2450]], 2500), 2, 'two were played together');
  assert.equal(await level([[1000, { loop: true }], ...shots], 4000), 1, 'a loop waits');
  assert.equal(await level([[1000, { delay: 0.6 }], ...shots], 4000), 1, 'so does a later start');
});

for (const mode of ['worklet', 'buffers']) {
  test(`a context that closes stops the player, and ends its effects: ${mode}`, async () => {
    const result = await run(
      async (song, mode) => {
        const context = new AudioContext();
        if (mode === 'buffers')
          Object.defineProperty(context, 'audioWorklet', { value: undefined });
        const player = await kilotone.createPlayer(context);
        await player.play(song, { loop: true });
        const { ended } = await player.playEffect(song, { loop: true });
        await tools.until(() => player.position > 0);
        context.close();
        await ended;
        return [
          player.mode,
          player.state,
          await player.play(song).catch(({ code, message }) => [code, message]),
        ];
      },
      BUSY_SONG,
      mode,
    );
    assert.deepEqual(result, [mode, 'stopped', ['platform', 'the context is closed']]);
  });
}

/** Runs in the page: breaks something in the worklet's scope while music plays. */
async function breaking(song, fault) {
  const context = new AudioContext();
  const player = await kilotone.createPlayer(context);
  await player.play(song, { loop: true });
  await tools.until(() => player.position > 0);
  const failure = new Promise((resolve) => player.addEventListener('error', resolve));
  const effects = [await player.playEffect(song, { loop: true })];
  await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(fault)}`);
  effects.push(await player.playEffect(song, { loop: true }).catch(() => ({})));
  const { error } = await failure;
  await (player.state === 'stopped' ? effects[0] : effects[1]).ended;
  return [error.name, error.code, error.message, player.state];
}

test('a worklet that fails is an error event, and stops the player', async () => {
  const [name, code, message, state] = await run(
    breaking,
    BUSY_SONG,
    'Date.now = () => { throw Error("broken"); }',
  );
  assert.deepEqual([name, code, state], ['KilotoneError', 'platform', 'stopped']);
  assert.match(message, /^the player failed: .*broken/);
});

test('an effect that finds no memory is an error event, and the music plays on', async () => {
  const full = 'WebAssembly.Memory.prototype.grow = () => { throw RangeError("no memory"); }';
  const [, code, message, state] = await run(breaking, BUSY_SONG, full);
  assert.deepEqual([code, message, state], ['limit', 'RangeError: no memory', 'playing']);
});

test('a row is told no sooner than it is heard', async () => {
  const early = await run(async (song) => {
    const context = new AudioContext();
    // As with a wireless headset.
    Object.defineProperty(context, 'outputLatency', { value: 0.3 });
    const player = await kilotone.createPlayer(context);
    const lags = [];
    player.addEventListener('row', ({ row, time }) => lags.push([row, context.currentTime - time]));
    await player.play(song);
    await tools.until(() => lags.length >= 8);
    return lags.filter(([row, lag], i) => row !== i || lag < 0.3);
  }, BUSY_SONG);
  assert.deepEqual(early, []);
});
