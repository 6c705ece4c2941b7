// Renders one heavy song on all cores. Each thread has a run of its tracks, and adds them to the sum
// that the thread before has made of the same stretch. So every sample is added up in the same order
// as on one core, and comes out the same.

import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { jobFor } from '../api/render.js';
import { GET_EFFORT, GET_RATE, SET_LAST_TRACK, SET_TRACK } from '../core/abi.js';
import { runtime } from '../core/full.js';
import { Reader } from '../core/reader.js';
import { SONG_RATE } from '../song/score.js';

/**
 * @import { MessagePort, Worker } from 'node:worker_threads'
 * @import { Job, Stream } from '../core/core.js'
 * @import { Options } from '../core/options.js'
 * @import { SongPiece } from '../song/piece.js'
 *
 * @typedef {(job: Job) => Worker} StartWorker one that calls `serveStage`
 * @typedef {Float32Array<ArrayBuffer>[]} Stretch two channels of STRETCH_FRAMES
 */

const STRETCH_FRAMES = 32768;

// The last thread's resampler reads this far ahead at most, so its ring holds two stretches.
const LOOKAHEAD_FRAMES = 8192;
const RING_FRAMES = 2 * STRETCH_FRAMES;

// In the units of GET_EFFORT: what makes a thread worth starting, and what writing a frame takes.
const THREAD_EFFORT = 2e8;
const WRITING_EFFORT = 30;

/** @returns {Stretch} */
const silence = (frames = STRETCH_FRAMES) => [0, 1].map(() => new Float32Array(frames));

/**
 * The first track of each thread, such that the busiest has about the least to do.
 * @param {number[]} efforts of the tracks
 * @param {number} threads
 */
function firstTracks(efforts, threads) {
  const total = efforts.reduce((sum, effort) => sum + effort, WRITING_EFFORT);
  const firsts = [0];
  let before = 0;
  efforts.forEach((effort, track) => {
    const isPastShare = before + effort / 2 > (total * firsts.length) / threads;
    if (track && isPastShare && firsts.length < threads) firsts.push(track);
    before += effort;
  });
  return firsts;
}

/**
 * How to share a piece out.
 * @param {SongPiece} piece
 * @param {Options} options
 * @param {Stream} stream of the whole piece
 * @param {number} frames to be rendered
 * @returns {number[]} the first track of each thread
 */
export function shareTracks(piece, options, stream, frames) {
  if (options.seamless || options.track !== undefined) return [0];
  const tracks = piece.song[1];
  const steps = Math.max(...tracks.map(([, sequence]) => sequence.length));
  const efforts = tracks.map(
    ([, sequence], i) => (stream.get(GET_EFFORT, i + 1) * sequence.filter(Boolean).length) / steps,
  );
  const work =
    (efforts.reduce((sum, one) => sum + one, 0) * frames * SONG_RATE) / stream.get(GET_RATE);
  const cores = Number(process.env.KILOTONE_THREADS) || availableParallelism();
  return firstTracks(efforts, Math.min(cores, Math.floor(work / THREAD_EFFORT)));
}

/**
 * @param {SongPiece} piece
 * @param {Options} options
 * @param {number[]} firsts
 * @param {number} stage
 */
async function stageJob(piece, options, firsts, stage) {
  const [rowLen, tracks, extras] = piece.song;
  const isLast = stage === firsts.length - 1;
  const job = await (isLast
    ? jobFor(piece, options)
    : jobFor([rowLen, tracks, { ...extras, volume: 1 }], { ...options, rate: SONG_RATE }));
  job.settings.push(
    SET_TRACK,
    firsts[stage],
    SET_LAST_TRACK,
    (firsts[stage + 1] ?? tracks.length) - 1,
  );
  const { timeline: _, ...plain } = await runtime.ready(job);
  return { ...plain, input: silence(RING_FRAMES) };
}

/**
 * Puts a stretch into the ring that a song adds its tracks to, which lies just before its block.
 * @type {(stream: Stream, stretch: Stretch, index: number) => void}
 */
function feed({ core, block }, stretch, index) {
  stretch.forEach((samples, channel) => {
    const ring = block / 4 - (2 - channel) * RING_FRAMES;
    core.floats.set(samples, ring + ((index * STRETCH_FRAMES) % RING_FRAMES));
  });
}

/**
 * In a worker: adds its tracks to each stretch that it is sent, and sends that back.
 * @param {Job} job
 * @param {MessagePort} port
 */
export async function serveStage(job, port) {
  const messages = on(port, 'message');
  const stream = await runtime.open(job);
  const reader = new Reader(runtime, stream);
  let index = 0;
  for await (const [stretch] of messages) {
    feed(stream, stretch, index++);
    reader.read(stretch);
    port.postMessage(
      stretch,
      stretch.map((/** @type {Stretch[0]} */ { buffer }) => buffer),
    );
  }
}

/** @type {(worker: Worker) => (stretch: Stretch) => Promise<Stretch>} */
function askerOf(worker) {
  const answers = on(worker, 'message');
  return async (stretch) => {
    worker.postMessage(
      stretch,
      stretch.map(({ buffer }) => buffer),
    );
    return (await answers.next()).value[0];
  };
}

/**
 * @param {SongPiece} piece
 * @param {Options} options
 * @param {number[]} firsts from `shareTracks`
 * @param {StartWorker} startWorker
 * @returns {AsyncGenerator<[Float32Array[], number]>} channels, and the frames in them
 */
export async function* blocksInStages(piece, options, firsts, startWorker) {
  const jobs = await Promise.all(firsts.map((_, stage) => stageJob(piece, options, firsts, stage)));
  const workers = jobs.slice(0, -1).map(startWorker);
  try {
    const askers = workers.map(askerOf);
    function nextSum() {
      const sum = askers.reduce((before, ask) => before.then(ask), Promise.resolve(silence()));
      // A failure is met when this one's turn comes.
      sum.catch(() => {});
      return sum;
    }
    const sums = Array.from({ length: 2 * firsts.length }, nextSum);
    const stream = await runtime.open(jobs[jobs.length - 1]);
    const reader = new Reader(runtime, stream, options.seconds);
    const scale = reader.rate / SONG_RATE;
    const block = silence(Math.ceil(STRETCH_FRAMES * scale) + 1);
    for (let index = 0; reader.position < reader.frames; index++) {
      sums.push(nextSum());
      feed(stream, await /** @type {Promise<Stretch>} */ (sums.shift()), index);
      const end = Math.floor(((index + 1) * STRETCH_FRAMES - LOOKAHEAD_FRAMES) * scale);
      yield [
        block,
        reader.read(block.map((samples) => samples.subarray(0, end - reader.position))),
      ];
    }
    reader.close();
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
