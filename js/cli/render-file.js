// Renders one input to one WAV file, a block at a time.

import { kindOf } from '../api/kinds.js';
import { jobFor } from '../api/render.js';
import { WavEncoder } from '../base/wav.js';
import { runtime } from '../core/full.js';
import { checkRenderLength, Reader, readAll } from '../core/reader.js';
import { ignoredFlags } from './flags.js';
import { nameOf, readPiece } from './input.js';
import { writeOutput } from './output.js';
import { about, explain } from './report.js';

/**
 * @import { Options } from '../core/options.js'
 *
 * @typedef {{ input: string, output: string, options: Options }} Task
 * @typedef {{ warnings: string[], failure?: { message: string, status: number } }} Outcome
 */

const BLOCK_FRAMES = 32768;

/**
 * @param {Reader} reader
 * @param {WavEncoder} encoder
 */
function* blocksOf(reader, encoder) {
  const length = Math.min(reader.frames, BLOCK_FRAMES);
  const channels = Array.from({ length: reader.channels }, () => new Float32Array(length));
  for (let frames = reader.read(channels); frames; frames = reader.read(channels)) {
    yield encoder.encode(channels, frames);
  }
}

/**
 * @param {Task} task
 * @param {(fraction: number) => void} showProgress
 */
async function renderFile({ input, output, options }, showProgress) {
  const piece = await readPiece(input, options);
  const ignored = ignoredFlags(options, kindOf(piece).options);
  const warnings = [...piece.warnings, ...ignored.map((flag) => `${flag} does not apply to it`)];

  const job = await jobFor(piece, options);
  const reader = new Reader(runtime, await runtime.open(job), options.seconds);
  // The header needs the length, so a piece that finds its end by playing is rendered first.
  const whole = reader.frames === Infinity ? readAll(reader, job) : undefined;
  const frames = whole ? whole.channels[0].length : reader.frames;
  if (whole) warnings.push(...whole.warnings.map((warning) => `${warning}; see --seconds`));
  else checkRenderLength(reader);
  if (!frames) warnings.push('it has no length, so the file holds no sound');

  const encoder = new WavEncoder({ ...reader, frames }, options.format ?? 's16');
  await writeOutput(output, async (write) => {
    await write(encoder.header);
    for (const block of whole
      ? [encoder.encode(whole.channels, frames)]
      : blocksOf(reader, encoder)) {
      await write(block);
      showProgress(reader.position / frames);
    }
    if (encoder.trailer.length) await write(encoder.trailer);
  });
  reader.close();
  if (encoder.clipped) {
    const peak = `peak +${(20 * Math.log10(encoder.peak)).toFixed(1)} dB`;
    warnings.push(`${encoder.clipped} samples clip (${peak}); --format f32 keeps them whole`);
  }
  return warnings;
}

/**
 * @param {Task} task
 * @param {(fraction: number) => void} [showProgress]
 * @returns {Promise<Outcome>} which can be posted between threads, as errors cannot
 */
export function runTask(task, showProgress = () => {}) {
  return about(nameOf(task.input), () => renderFile(task, showProgress)).then(
    (warnings) => ({ warnings }),
    (error) => {
      if (error.code === 'EPIPE') throw error;
      return { warnings: [], failure: explain(error) };
    },
  );
}
