// The AudioWorklet module. It is embedded in each entry, and shipped as dist/worklet.js for pages
// whose Content Security Policy forbids that.

import { Core } from '../core/core.js';
import { Deck } from './deck.js';

/**
 * @type {{ AudioWorkletProcessor: new () => { port: MessagePort }, currentFrame: number,
 *   registerProcessor(name: string, processor: unknown): void }}
 */
const scope = /** @type {any} */ (globalThis);

/** A context's players share an instance, so that making new ones takes no new memory.
 * @type {Record<number, Core>} */
const cores = {};

class Processor extends scope.AudioWorkletProcessor {
  #deck;
  #isAlive = true;
  #frame = 0;

  /** @param {{ processorOptions: [module: WebAssembly.Module, build: number, isOffline: boolean] }} options */
  constructor({ processorOptions: [module, build, isOffline] }) {
    super();
    const { port } = this;
    cores[build] ??= new Core(new WebAssembly.Instance(module));
    this.#deck = new Deck(cores[build], (report) => port.postMessage(report), isOffline);
    port.onmessage = ({ data }) => {
      if (data) {
        this.#deck.take(data);
        if (isOffline) port.postMessage(0);
      } else {
        this.#deck.clear();
        this.#isAlive = false;
        port.close();
      }
    };
  }

  /** @type {(inputs: unknown, outputs: Float32Array[][]) => boolean} */
  process(_, [channels]) {
    // In Chromium, currentFrame falls behind while another thread holds the graph's lock.
    const now = Math.max(scope.currentFrame, this.#frame);
    this.#frame = now + channels[0].length;
    this.#deck.mix(channels, now);
    return this.#isAlive;
  }
}

try {
  scope.registerProcessor('kilotone', Processor);
} catch {
  // Another copy of this module came first.
}
