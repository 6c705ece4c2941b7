// Spreads renders over the cores. The main thread only hands them out, so that it can answer Ctrl-C
// at once, however long a piece takes to open.

import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { otherWriters, whileWriting } from './output.js';
import { runTask } from './render-file.js';
import { clearProgress, fail, progressBar, warn } from './report.js';
import { serveStage } from './stages.js';

/**
 * @import { Outcome, Task } from './render-file.js'
 * @typedef {(task: Task, showPart: (fraction: number) => void) => Promise<Outcome>} Run
 */

/** In a worker: plays its share of a song, or else does the tasks that it is sent. A number that it sends is its progress. */
export function serveRenders() {
  if (workerData && parentPort) return void serveStage(workerData, parentPort);
  const post = (/** @type {number | Outcome} */ message) => parentPort?.postMessage(message);
  parentPort?.on('message', async (task) => post(await runTask(task, post)));
}

/** @param {unknown} [data] */
const startWorker = (data) => new Worker(new URL(import.meta.url), { workerData: data });

/** @type {(worker: Worker) => Run} */
const runIn = (worker) => (task, showPart) =>
  whileWriting(task.output, async () => {
    worker.postMessage(task);
    for await (const [message] of on(worker, 'message')) {
      if (typeof message !== 'number') return message;
      showPart(message);
    }
  });

/** @param {Task[]} tasks */
export async function renderAll(tasks) {
  const showProgress = progressBar();
  let finished = 0;

  /** @type {(queue: Iterable<Task>, run: Run) => Promise<void>} */
  async function work(queue, run) {
    for (const task of queue) {
      let counted = 0;
      /** @param {number} part */
      const showPart = (part) => {
        finished += (part || 0) - counted;
        counted = part || 0;
        showProgress(Math.min(finished / tasks.length, 1));
      };
      const { warnings, failure } = await run(task, showPart);
      warn(task.label, warnings);
      if (failure) fail(failure);
      showPart(1);
    }
  }

  // Only the main thread has standard input.
  const isOwn = (/** @type {Task} */ task) =>
    tasks.length === 1 || (task.input === '-' && !task.piece);
  const shared = tasks.filter((task) => !isOwn(task));
  const count = Math.min(availableParallelism(), shared.length);
  const workers = Array.from({ length: count }, () => startWorker());
  const stopWorkers = () => Promise.all(workers.map((worker) => worker.terminate()));
  otherWriters.add(stopWorkers);
  try {
    await work(tasks.filter(isOwn), (task, showPart) =>
      runTask(task, showPart, workers.length ? undefined : startWorker),
    );
    const queue = shared.values();
    await Promise.all(workers.map((worker) => work(queue, runIn(worker))));
  } finally {
    clearProgress();
    await stopWorkers();
  }
}
