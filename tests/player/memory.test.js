// The deck is the worklet's whole state, so its memory can be watched here, in the real WASM.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import { makeCue } from '../../js/player/cue.js';
import { Deck } from '../../js/player/deck.js';
import { jobFor } from '../../js/render.js';
import { peak } from '../support/audio.js';
import { launchChromium } from '../support/browser.js';
import { BUSY_SONG } from '../support/songs.js';
import { buildPage, openPage } from './page.js';

test('memory is flat over an hour of looping', async () => {
  const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
  let last;
  const deck = new Deck(
    core,
    (report) => {
      last = report;
    },
    true,
  );
  const { order } = await makeCue({ runtime, jobFor }, BUSY_SONG, { loop: true }, 44100);
  deck.take({ ...order, id: -1 });
  const size = core.bytes.length;
  const channels = [new Float32Array(4096), new Float32Array(4096)];
  for (let frame = 0; frame < 3600 * 44100; frame += 4096)
    deck.mix(
      channels.map((one) => one.fill(0)),
      frame,
    );
  assert.ok(last.frame >= 3600 * 44100 && peak(channels[0]) > 0.01);
  assert.equal(core.abi.memory.buffer.byteLength, size);
});

test('memory is flat over 1,000 players that play and are disposed', async () => {
  const browser = await launchChromium();
  after(() => browser.close());
  const run = await openPage(browser, buildPage().fileUrl);
  const session = await run.page.context().newCDPSession(run.page);
  await run(async () => {
    // Runs in the worklet's scope before the player does, to report on every WASM memory made there.
    const spy = `const memories = [];
      WebAssembly.Instance = class extends WebAssembly.Instance {
        constructor(module) { super(module); memories.push(this.exports.memory); }
      };
      registerProcessor('spy', class extends AudioWorkletProcessor {
        constructor() { super(); this.port.postMessage(memories.map((one) => one.buffer.byteLength)); }
        process() {}
      });`;
    globalThis.context = new AudioContext();
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(spy)}`);
  });
  async function measureAfter(cycles) {
    const memories = await run(
      async (song, count) => {
        for (let i = 0; i < count; i++) {
          const player = await kilotone.createPlayer(context);
          await player.play(song);
          if (i % 4 === 3) await tools.until(() => player.position > 0);
          player.dispose();
        }
        await tools.sleep(200);
        return new Promise((resolve) => {
          new AudioWorkletNode(context, 'spy').port.onmessage = ({ data }) => resolve(data);
        });
      },
      BUSY_SONG,
      cycles,
    );
    await session.send('HeapProfiler.collectGarbage');
    return { memories, heap: (await session.send('Runtime.getHeapUsage')).usedSize };
  }
  const [early, late] = [await measureAfter(100), await measureAfter(900)];
  assert.equal(late.memories.length, 1);
  // Up to four players can overlap, since a disposal is not waited for.
  assert.ok(late.memories[0] <= 4 * early.memories[0], `${early.memories}, then ${late.memories}`);
  assert.ok(late.heap - early.heap < 500e3, `${early.heap}, then ${late.heap}`);
});
