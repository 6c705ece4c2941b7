// Runs tasks in workers made from this very script. The memos of SynthDef trials travel with every
// task and every result, so a trial that one thread has played is played by no other.

import { KilotoneError } from '../../js/base/error.js';
import { runtime } from '../../js/core/full.js';

/** @typedef {typeof import('./tasks.js').TASKS} Tasks */

/** The page's policy forbids workers, or the script cannot run as one. */
export class NoWorker extends KilotoneError {
  /** @param {string} [cause] */
  constructor(cause) {
    super('platform', cause ? `a worker failed: ${cause}` : 'the browser would not run a worker');
  }
}

/** @param {Record<string, (input: any, showProgress: (fraction: number) => void) => unknown>} tasks */
export function serveTasks(tasks) {
  globalThis.onmessage = async ({ data: { name, input, memos } }) => {
    try {
      runtime.learn(memos);
      const result = await tasks[name](input, (progress) => postMessage({ progress }));
      postMessage({ result, memos: runtime.memos });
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

  #start() {
    Background.#url ??= URL.createObjectURL(
      new Blob([`(${wholeScript})()`], { type: 'text/javascript' }),
    );
    try {
      return new Worker(Background.#url);
    } catch (error) {
      throw new NoWorker(/** @type {Error} */ (error).message);
    }
  }

  /** @type {(request: object, showProgress?: (fraction: number) => void) => Promise<any>} */
  #ask(request, showProgress) {
    this.#worker ??= this.#start();
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      worker.onerror = ({ message }) => {
        this.stop();
        reject(new NoWorker(message));
      };
      worker.onmessage = ({ data }) => {
        if (data.memos) runtime.learn(data.memos);
        if (data.error) reject(new KilotoneError(data.error.code, data.error.message));
        else if ('result' in data) resolve(data.result);
        else showProgress?.(data.progress);
      };
      worker.postMessage({ ...request, memos: runtime.memos });
    });
  }

  /** Abandons the work under way, whose promises then never settle. */
  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#turns = Promise.resolve();
  }
}
