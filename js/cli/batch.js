// Spreads renders over the cores. The main thread works too, so a small batch never waits for a
// worker to start.

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parentPort, Worker } from 'node:worker_threads';
import { guardAgainstInterrupts, whileWriting } from './output.js';
import { runTask } from './render-file.js';
import { clearProgress, fail, progressBar, warn } from './report.js';

/** @import { Outcome, Task } from './render-file.js' */

/** In a worker: does the tasks that it is sent. */
export function serveRenders() {
  parentPort?.on('message', async (task) => parentPort?.postMessage(await runTask(task)));
  parentPort?.postMessage('ready');
}

/** @param {Task[]} tasks */
export async function renderAll(tasks) {
  const showProgress = progressBar();
  let finished = 0;
  // Only the main thread has standard input.
  const queue = tasks
    .toSorted((a, b) => Number(b.input === '-') - Number(a.input === '-'))
    .values();

  /** @param {(task: Task) => Promise<Outcome>} run */
  async function work(run) {
    for (const task of queue) {
      const { warnings, failure } = await run(task);
      warn(task.label, warnings);
      if (failure) fail(failure);
      showProgress(++finished / tasks.length);
    }
  }

  const count = Math.min(availableParallelism(), tasks.length) - 1;
  const workers = Array.from({ length: count }, () => new Worker(new URL(import.meta.url)));
  const stopWorkers = () => Promise.all(workers.map((worker) => worker.terminate()));
  if (count) guardAgainstInterrupts(stopWorkers);
  /** @type {Promise<void>[]} */
  const busy = [];
  for (const worker of workers) {
    /** @param {Task} task */
    const delegate = async (task) => {
      worker.postMessage(task);
      const [outcome] = await whileWriting(task.output, () => once(worker, 'message'));
      return outcome;
    };
    worker.once('message', () => busy.push(work(delegate)));
  }

  try {
    await work((task) => runTask(task, (part) => showProgress((finished + part) / tasks.length)));
    await Promise.all(busy);
  } finally {
    clearProgress();
    await stopWorkers();
  }
}
