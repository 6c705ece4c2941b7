// The player in real time: what comes out of it, and where it works.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { render } from '../../js/index.js';
import { assertSameSound, peak, snr } from '../support/audio.js';
import { launchChromium, PATIENCE_MS, serve } from '../support/browser.js';
import { BUSY_SONG, sonant } from '../support/songs.js';
import { assertCaptured, buildPage, capture, openPage } from './page.js';

const STRICT_POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'";

const { folder, fileUrl } = buildPage();
const httpUrl = async (headers) => `${(await serve(folder, headers)).url}index.html`;
const browser = await launchChromium();
after(() => browser.close());

for (const [origin, url] of [
  ['http', await httpUrl()],
  ['file', fileUrl],
]) {
  for (const [rate, entry] of [
    [44100, 'kilotone'],
    [48000, 'kilotone'],
    [48000, 'sonant'],
  ]) {
    test(`the worklet's output equals a render: ${entry} over ${origin} at ${rate} Hz`, async () => {
      const result = await (await openPage(browser, url))(capture, BUSY_SONG, rate, {}, entry);
      assert.equal(result.mode, 'worklet');
      await assertCaptured(result, rate);
    });
  }
}

test('under a strict policy, the worklet loads from its file', async () => {
  const run = await openPage(browser, await httpUrl({ 'content-security-policy': STRICT_POLICY }));
  const result = await run(capture, BUSY_SONG, 48000, { workletUrl: 'worklet.js' }, 'kilotone');
  assert.equal(result.mode, 'worklet');
  await assertCaptured(result, 48000);
  const outcome = async (options) =>
    kilotone.createPlayer(new AudioContext(), options).then(
      ({ mode }) => mode,
      ({ code }) => code,
    );
  assert.equal(await run(outcome, {}), 'buffers');
  assert.equal(await run(outcome, { workletUrl: 'gone.js' }), 'platform');
});

test('a policy that forbids WASM is named', async () => {
  const run = await openPage(
    browser,
    await httpUrl({ 'content-security-policy': "script-src 'self'" }),
  );
  assert.match(
    await run(async () => kilotone.createPlayer(new AudioContext()).catch(String)),
    /KilotoneError.*Content Security/,
  );
});

// A main thread that is held up makes a gap, so the buffers are compared, and not their timing.
test('with no AudioWorklet, scheduled buffers give the same sound', async () => {
  const run = await openPage(browser, fileUrl);
  const { blocks, mode } = await run(async (song) => {
    const { context, now, record, player: other } = await tools.live(48000);
    Object.defineProperty(context, 'audioWorklet', { value: undefined });
    const player = await kilotone.createPlayer(context, { destination: other.node });
    await player.play(song, { loop: true });
    const blocks = [];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (time) {
      const channels = [0, 1].map((i) => this.buffer.getChannelData(i).slice());
      blocks.push({ channels, frame: Math.round(time * 48000), now: now() });
      start.call(this, time);
    };
    await tools.until(async () => (await record(now(), now() + 4096))[0].some(Boolean));
    await tools.until(() => blocks.length > 10);
    context.close();
    return { blocks, mode: player.mode };
  }, BUSY_SONG);
  assert.equal(mode, 'buffers');
  const played = [0, 1].map((i) =>
    blocks.flatMap(({ channels }) => [...channels[i]]).slice(0, 9600),
  );
  assert.ok(snr((await render(BUSY_SONG, { rate: 48000, seconds: 0.2 })).channels, played) > 90);
  blocks.slice(1).forEach(({ frame, now }, i) => {
    const due = blocks[i].frame + blocks[i].channels[0].length;
    assert.ok(frame === due || (frame > due && now >= due), `${frame}, not ${due}, at ${now}`);
  });
});

test('a context that may not start yet starts with the first click', async () => {
  const strict = await launchChromium(['--autoplay-policy=document-user-activation-required']);
  after(() => strict.close());
  // Code that the test evaluates counts as a gesture, so the page starts the music itself.
  const { fileUrl: url } = buildPage(`globalThis.context = new AudioContext();
    kilotone.createPlayer(context).then(async (player) => {
      await (globalThis.player = player).play(${JSON.stringify(BUSY_SONG)});
      console.log(context.state);
    });`);
  const page = await strict.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const said = page.waitForEvent('console', (message) => message.type() === 'log');
  await page.goto(url);
  assert.equal((await said).text(), 'suspended');
  await page.click('button');
  await page.waitForFunction('player.position > 0.1');
});

test('ended is fired, and a disposed player is silent', async () => {
  const run = await openPage(browser, fileUrl);
  const result = await run(
    async (blip, song) => {
      const { player, now, record } = await tools.live(44100);
      await player.play(blip);
      await new Promise((resolve) => player.addEventListener('ended', resolve));
      const atEnd = [player.state, player.position];
      await player.play(song, { loop: true });
      const effect = await player.playEffect(song);
      await tools.until(() => player.position > 0.1);
      player.dispose();
      await effect.ended;
      const refusal = await player.play(song).catch(({ message }) => message);
      // The audio thread hears of it when it can. The song has no rests.
      await tools.until(async () => !(await record(now(), now() + 128))[0].some(Boolean));
      return { atEnd, refusal, channels: await record(now(), now() + 8000) };
    },
    sonant(),
    BUSY_SONG,
  );
  assert.deepEqual(
    [result.atEnd, result.refusal, peak(result.channels[0])],
    [['stopped', 0], 'the player is disposed', 0],
  );
});

test('renderBuffer gives an AudioBuffer at the rate of the context', async () => {
  const run = await openPage(browser, fileUrl);
  const channels = await run(async (song) => {
    const buffer = await kilotone.renderBuffer(new AudioContext({ sampleRate: 32000 }), song);
    return [buffer.getChannelData(0), buffer.getChannelData(1)];
  }, sonant());
  assertSameSound(channels, (await render(sonant(), { rate: 32000 })).channels);
});

test('only a browser that lacks SIMD is told so', async () => {
  const refusal = async (fault) =>
    (await openPage(browser, fileUrl))(`async () => {
      ${fault};
      return kilotone.render([1, []]).catch(({ code, message }) => code + ': ' + message);
    }`);
  assert.match(
    await refusal('delete globalThis.DecompressionStream'),
    /^platform: the core cannot be loaded: DecompressionStream/,
  );
  const old =
    'WebAssembly.validate = () => false; WebAssembly.compile = () => Promise.reject(Error("opcode 0xfd"))';
  assert.equal(await refusal(old), 'platform: WebAssembly with SIMD is needed: opcode 0xfd');
});
