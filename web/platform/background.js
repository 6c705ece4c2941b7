// Runs the functions of tasks.js in workers made from this very script.

import { KilotoneError } from '../../js/base/error.js';
import { TASKS } from './tasks.js';

/** @typedef {typeof TASKS} Tasks */

const SCRIPT = globalThis.document?.currentScript;

export function serveTasks() {
  globalThis.onmessage = async ({ data: { name, input } }) => {
    try {
      const task = TASKS[/** @type {keyof Tasks} */ (name)];
      postMessage({ result: await task(input, (progress) => postMessage({ progress })) });
    } catch (error) {
      const { code, message } = /** @type {KilotoneError} */ (error);
      postMessage({ error: { code: code ?? 'platform', message } });
    }
  };
}

/** One worker, which takes its tasks in turn. */
export class Background {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<unknown>} */
  #turns = Promise.resolve();
  /** @type {string | undefined} */
  static #url;

  /**
   * @template {keyof Tasks} Name
   * @param {Name} name
   * @param {Parameters<Tasks[Name]>[0]} input
   * @param {(fraction: number) => void} [showProgress]
   * @returns {Promise<Awaited<ReturnType<Tasks[Name]>>>}
   */
  run(name, input, showProgress) {
    const turn = this.#turns.then(() => this.#ask({ name, input }, showProgress));
    this.#turns = turn.catch(() => {});
    return turn;
  }

  /** @type {(request: object, showProgress?: (fraction: number) => void) => Promise<any>} */
  #ask(request, showProgress) {
    Background.#url ??= URL.createObjectURL(
      new Blob([SCRIPT?.textContent ?? ''], { type: 'text/javascript' }),
    );
    this.#worker ??= new Worker(Background.#url);
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      worker.onerror = ({ message }) => {
        this.stop();
        const problem = message
          ? `a worker failed: ${message}`
          : 'the browser would not run a worker';
        reject(new KilotoneError('platform', problem));
      };
      worker.onmessage = ({ data }) => {
        if (data.error) reject(new KilotoneError(data.error.code, data.error.message));
        else if ('result' in data) resolve(data.result);
        else showProgress?.(data.progress);
      };
      worker.postMessage(request);
    });
  }

  /** Abandons the work under way, whose promises then never settle. */
  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#turns = Promise.resolve();
  }
}
