// The two ways for a deck to reach the speakers.

import workletCode from '#built/worklet.js';
import { Core } from '../core/core.js';
import { Deck } from './deck.js';

/**
 * @import { Runtime } from '../core/runtime.js'
 * @import { Order, Report } from './deck.js'
 */

/**
 * @typedef {object} Output
 * @property {'worklet' | 'buffers'} mode
 * @property {(order?: Order) => unknown} post without an order, it shuts down. It may return a promise
 *   for the order's arrival.
 * @property {(report: Report) => void} [onReport]
 */

const BUFFER_FRAMES = 2048;
const LEAD_SECONDS = 0.2;
const TIMER_MS = 25;

/**
 * @param {AudioNode} node where the sound goes
 * @param {Runtime} runtime
 * @param {string | URL} [url]
 * @returns {Promise<Output>}
 */
export async function openWorklet(node, runtime, url) {
  const { context } = node;
  // Not a blob: URL, which Chromium refuses on a page from file://.
  await context.audioWorklet.addModule(
    url ?? `data:text/javascript,${encodeURIComponent(workletCode)}`,
  );
  const isOffline = 'startRendering' in context;
  const worklet = new AudioWorkletNode(context, 'kilotone', {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: { module: await runtime.compile(), build: runtime.build, isOffline },
  });
  /** An offline render must not start before its orders are in. @type {((_?: unknown) => void)[]} */
  const underWay = [];
  /** @type {Output} */
  const output = {
    mode: 'worklet',
    post(order) {
      worklet.port.postMessage(order);
      // Only a node that is connected to nothing is run once more, so that it can end.
      if (!order) worklet.disconnect();
      return isOffline && new Promise((resolve) => underWay.push(resolve));
    },
  };
  worklet.port.onmessage = ({ data }) => (data ? output.onReport?.(data) : underWay.shift()?.());
  worklet.connect(node);
  return output;
}

/**
 * Mixes on the main thread, a little ahead, into buffers that are played end to end.
 * @param {AudioNode} node
 * @param {Runtime} runtime
 * @returns {Promise<Output>}
 */
export async function openBuffers(node, runtime) {
  const { context } = node;
  const rate = context.sampleRate;
  const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
  const deck = new Deck(core, (report) => output.onReport?.(report), true);
  let next = 0;
  const timer = setInterval(() => {
    const now = context.currentTime * rate;
    if (next < now) next = Math.ceil(now) + BUFFER_FRAMES;
    for (; next < now + LEAD_SECONDS * rate; next += BUFFER_FRAMES) {
      const buffer = context.createBuffer(2, BUFFER_FRAMES, rate);
      deck.mix([buffer.getChannelData(0), buffer.getChannelData(1)], next);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(node);
      source.start(next / rate);
    }
  }, TIMER_MS);
  /** @type {Output} */
  const output = {
    mode: 'buffers',
    post: (order) => (order ? deck.take(order) : [deck.clear(), clearInterval(timer)]),
  };
  return output;
}
