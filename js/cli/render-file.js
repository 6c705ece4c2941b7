// Renders one input to one sound file, a block at a time.

import { kindOf } from '../api/kinds.js';
import { load } from '../api/load.js';
import { jobFor } from '../api/render.js';
import { WavEncoder } from '../base/wav.js';
import { runtime } from '../core/full.js';
import { checkRenderLength, Reader, readAll } from '../core/reader.js';
import { hasSound, NO_LENGTH, NO_SOUND } from '../core/silence.js';
import { writeAudio } from './audio-file.js';
import { ignoredFlags } from './flags.js';
import { readPiece } from './input.js';
import { about, explain } from './report.js';
import { blocksInStages, shareTracks } from './stages.js';

/**
 * @import { Options } from '../core/options.js'
 *
 * @import { StartWorker } from './stages.js'
 *
 * @typedef {object} Task
 * @property {string} input
 * @property {import('../engines/engine.js').Piece} [piece] one of the input's, if it has been read
 * @property {string} label what messages call it
 * @property {string} output
 * @property {Options} options
 *
 * @typedef {{ warnings: string[], failure?: { message: string, status: number } }} Outcome
 */

const BLOCK_FRAMES = 32768;

/**
 * @param {Reader} reader
 * @returns {Generator<[Float32Array[], number]>} channels, and the frames in them
 */
function* blocksOf(reader) {
  const length = Math.min(reader.frames, BLOCK_FRAMES);
  const channels = Array.from({ length: reader.channels }, () => new Float32Array(length));
  for (let frames = reader.read(channels); frames; frames = reader.read(channels)) {
    yield [channels, frames];
  }
}

/**
 * @param {Task} task
 * @param {(fraction: number) => void} showProgress
 * @param {StartWorker} [startWorker]
 */
async function renderFile({ input, piece: given, output, options }, showProgress, startWorker) {
  const piece = await (given ? load(given) : readPiece(input, options));
  const ignored = ignoredFlags(options, kindOf(piece).options);
  const warnings = [
    ...(given ?? piece).warnings,
    ...ignored.map((flag) => `${flag} does not apply to it`),
  ];

  const job = await jobFor(piece, options);
  warnings.push(...(job.warnings ?? []));
  const stream = await runtime.open(job);
  const reader = new Reader(runtime, stream, options.seconds);
  // The header needs the length, so a piece that finds its end by playing is rendered first.
  const whole = reader.frames === Infinity ? readAll(reader, job) : undefined;
  const frames = whole ? whole.channels[0].length : reader.frames;
  if (whole) warnings.push(...whole.warnings.map((warning) => `${warning}; see --seconds`));
  else checkRenderLength(reader);

  const encoder = new WavEncoder({ ...reader, frames }, options.format ?? 's16');
  /** @type {Iterable<[Float32Array[], number]> | AsyncIterable<[Float32Array[], number]>} */
  let blocks = whole ? [[whole.channels, frames]] : blocksOf(reader);
  if (startWorker && piece.kind === 'song') {
    const firsts = shareTracks(piece, options, stream, frames);
    if (firsts.length > 1) blocks = blocksInStages(piece, options, firsts, startWorker);
  }
  let written = 0;
  let isHeard = false;
  await writeAudio(output, async (write) => {
    await write(encoder.header);
    for await (const [channels, count] of blocks) {
      isHeard ||= hasSound(channels, count);
      await write(encoder.encode(channels, count));
      written += count;
      showProgress(written / frames);
    }
    if (encoder.trailer.length) await write(encoder.trailer);
  });
  reader.close();
  if (!isHeard) warnings.push(frames ? NO_SOUND : `${NO_LENGTH}, so the file holds no sound`);
  if (encoder.clipped) {
    const peak = `peak +${(20 * Math.log10(encoder.peak)).toFixed(1)} dB`;
    warnings.push(`${encoder.clipped} samples clip (${peak}); --format f32 keeps them whole`);
  }
  return warnings;
}

/**
 * @param {Task} task
 * @param {(fraction: number) => void} [showProgress]
 * @param {StartWorker} [startWorker] if the task has the cores to itself
 * @returns {Promise<Outcome>} which can be posted between threads, as errors cannot
 */
export function runTask(task, showProgress = () => {}, startWorker = undefined) {
  return about(task.label, () => renderFile(task, showProgress, startWorker)).then(
    (warnings) => ({ warnings }),
    (error) => {
      if (error.code === 'EPIPE') throw error;
      return { warnings: [], failure: explain(error) };
    },
  );
}
