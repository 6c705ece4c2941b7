// The deck is the worklet's whole state, so its memory can be watched here, in the real WASM.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import { makeCue } from '../../js/player/cue.js';
import { Deck } from '../../js/player/deck.js';
import { peak } from '../support/audio.js';
import { AUTOPLAY, eventually, launchChromium } from '../support/browser.js';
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
  // Code that V8 compiles as functions get hot lies in the same heap, and would count as growth.
  const browser = await launchChromium([
    AUTOPLAY,
    '--js-flags=--no-sparkplug --no-maglev --no-opt',
  ]);
  after(() => browser.close());
  const run = await openPage(browser, buildPage().fileUrl);
  const session = await run.page.context().newCDPSession(run.page);
  await run(async () => {
    // Runs in the worklet's scope before the player does, to report on every WASM memory made there,
    // and on the players that have ended, each of which closes its port.
    const spy = `const memories = [];
      let ended = 0;
      WebAssembly.Instance = class extends WebAssembly.Instance {
        constructor(module) { super(module); memories.push(this.exports.memory); }
      };
      registerProcessor('spy', class extends AudioWorkletProcessor {
        constructor() {
          super();
          const { port } = this;
          const { close } = port;
          port.constructor.prototype.close = function () {
            close.call(this);
            port.postMessage({ ended: ++ended, memories: memories.map((one) => one.buffer.byteLength) });
          };
          port.postMessage({ ended });
        }
        process() {}
      });`;
    globalThis.context = new AudioContext();
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(spy)}`);
    globalThis.spy = new AudioWorkletNode(context, 'spy');
    globalThis.spy.port.onmessage = ({ data }) => Object.assign(globalThis, { news: data });
    await tools.until(() => globalThis.news);
  });
  const memoriesAfter = (cycles) =>
    run(
      async (song, count) => {
        while (news.ended < count) {
          const ended = news.ended + 4;
          for (let i = 0; i < 4; i++) {
            const player = await kilotone.createPlayer(context);
            await player.play(song);
            if (i === 3) await tools.until(() => player.position > 0);
            player.dispose();
          }
          await tools.until(() => news.ended === ended);
        }
        return news.memories;
      },
      BUSY_SONG,
      cycles,
    );
  async function heap() {
    await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize;
  }
  const [[early], earlyHeap] = [await memoriesAfter(100), await heap()];
  const late = await memoriesAfter(1000);
  assert.equal(late.length, 1);
  // Up to four players can overlap, since only every fourth disposal is waited for.
  assert.ok(late[0] <= 4 * early, `${early}, then ${late}`);
  // A node is garbage only once the audio thread has let go of it.
  await eventually(async () => {
    const growth = (await heap()) - earlyHeap;
    assert.ok(growth < 500e3, `${growth} bytes more`);
  });
});
