// The two ways for a deck to reach the speakers.

import workletCode from '#built/worklet.js';
import { roundUp } from '../base/bytes.js';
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
 * @property {(error: { message: string }) => void} [onFailure] nothing more will play
 */

const RESTART_FRAMES = 2048;
const LEAD_SECONDS = 0.2;
const TIMER_MS = 25;

/**
 * @param {BaseAudioContext} context
 * @returns {context is OfflineAudioContext}
 */
export const isOffline = (context) => 'startRendering' in context;

/**
 * An offline context outruns every message and timer, and no event comes before it sets off. So its
 * own methods are made to wait for a hook.
 * @type {(context: any, methods: string[], hook: (time: number) => unknown) => void}
 */
function precede(context, methods, hook) {
  for (const name of methods) {
    const method = context[name];
    context[name] &&= (/** @type {number} */ time) => {
      const proceed = () => method.call(context, time);
      return /** @type {Promise<void> | undefined} */ (hook(time))?.then(proceed) ?? proceed();
    };
  }
}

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
  const worklet = new AudioWorkletNode(context, 'kilotone', {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: [await runtime.compile(), runtime.build, isOffline(context)],
  });
  /** Offline, the worklet answers each order. @type {((_?: unknown) => void)[]} */
  const underWay = [];
  /** @type {Promise<unknown> | undefined} */
  let arrival;
  /** @type {Output} */
  const output = {
    mode: 'worklet',
    post(order) {
      worklet.port.postMessage(order);
      // Only a node that is connected to nothing is run once more, so that it can end.
      if (!order) worklet.disconnect();
      else if (isOffline(context)) arrival = new Promise((resolve) => underWay.push(resolve));
      return arrival;
    },
  };
  if (isOffline(context)) precede(context, ['startRendering', 'resume'], () => arrival);
  worklet.port.onmessage = ({ data }) => (data ? output.onReport?.(data) : underWay.shift()?.());
  worklet.onprocessorerror = (event) => {
    for (const resolve of underWay) resolve();
    output.onFailure?.(event);
  };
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
  /** @param {number} end the context's frame */
  function mixUpTo(end) {
    if (end <= next) return;
    try {
      const buffer = context.createBuffer(2, end - next, rate);
      deck.mix([buffer.getChannelData(0), buffer.getChannelData(1)], next);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(node);
      source.start(next / rate);
      next = end;
    } catch (error) {
      output.onFailure?.(/** @type {Error} */ (error));
    }
  }
  /** @type {ReturnType<typeof setInterval> | undefined} */
  let timer;
  if (isOffline(context)) {
    /** The frames at which it will be suspended, when new orders may come. @type {Set<number>} */
    const halts = new Set();
    const { renderQuantumSize = 128 } = /** @type {any} */ (context);
    precede(context, ['suspend'], (time) => {
      halts.add(roundUp(Math.floor(time * rate), renderQuantumSize));
    });
    precede(context, ['startRendering', 'resume'], () => {
      const end = Math.min(context.length, ...halts);
      halts.delete(end);
      mixUpTo(end);
    });
  } else {
    timer = setInterval(() => {
      const now = Math.ceil(context.currentTime * rate);
      if (next < now) next = now + RESTART_FRAMES;
      mixUpTo(now + Math.ceil(LEAD_SECONDS * rate));
    }, TIMER_MS);
  }
  /** @type {Output} */
  const output = {
    mode: 'buffers',
    post: (order) => (order ? deck.take(order) : [deck.clear(), clearInterval(timer)]),
  };
  return output;
}
