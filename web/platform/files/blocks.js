// The sound of a piece a block at a time, for the writers of audio files.

import { checkRenderLength } from '../../../js/core/reader.js';
import { render, stream } from '../../../js/index.js';
import { times } from '../../model/values.js';

/**
 * @import { Options, Source } from '../../../js/index.js'
 *
 * @typedef {(fraction: number) => void} ShowProgress
 * @typedef {{ rate: number, channels: number, frames: number }} Shape
 * @typedef {{ file: Blob, clipped?: number }} Written
 */

const BLOCK_FRAMES = 65536;

/**
 * @param {Source} source
 * @param {Options} options
 * @param {ShowProgress} showProgress
 * @returns {Promise<Shape & { blocks: Iterable<Float32Array[]> }>} a block is valid until the next
 */
export async function openBlocks(source, options, showProgress) {
  const reader = await stream(source, options);
  const { rate, channels, frames } = reader;
  // A header needs the length, so a piece that finds its end by playing is rendered whole.
  if (frames === Infinity) {
    reader.close();
    const whole = (await render(source, options)).channels;
    return { rate, channels, frames: whole[0].length, blocks: [whole] };
  }
  checkRenderLength(reader);
  function* blocks() {
    const block = times(channels, () => new Float32Array(BLOCK_FRAMES));
    for (let count = reader.read(block); count; count = reader.read(block)) {
      yield block.map((samples) => samples.subarray(0, count));
      showProgress(reader.position / frames);
    }
    reader.close();
  }
  return { rate, channels, frames, blocks: blocks() };
}
