// Work that could hold up the page. It runs in a worker: see background.js.

import { WavEncoder } from '../../js/base/wav.js';
import { checkRenderLength } from '../../js/core/reader.js';
import { pack, render, stream, toLink, toWav } from '../../js/index.js';
import { times } from '../model/values.js';

/**
 * @import { SampleFormat } from '../../js/base/wav.js'
 * @import { Options, Source } from '../../js/index.js'
 */

const BLOCK_FRAMES = 65536;
const PICTURE_SECONDS = 4;
const PICTURE_COLUMNS = 300;
const CLOSE_UP_FRAMES = 400;

/**
 * The lowest and highest sample in each column, and a few cycles from the loudest place.
 * @param {{ source: Source, options: Options }} sound
 */
async function picture({ source, options }) {
  const reader = await stream(source, options);
  const [left, right] = times(2, () => new Float32Array(PICTURE_SECONDS * reader.rate));
  const frames = reader.read([left, right]);
  reader.close();
  const samples = left.subarray(0, frames).map((sample, i) => (sample + right[i]) / 2);
  const width = frames / PICTURE_COLUMNS;
  const columns = times(PICTURE_COLUMNS, (x) => {
    const part = samples.subarray(Math.floor(x * width), Math.ceil((x + 1) * width));
    return [Math.min(0, ...part), Math.max(0, ...part)];
  });
  const heights = columns.map(([low, high]) => high - low);
  const loudest = Math.floor(heights.indexOf(Math.max(...heights)) * width);
  return {
    columns,
    closeUp: [...samples.subarray(loudest, loudest + CLOSE_UP_FRAMES)],
    seconds: frames / reader.rate,
    isCut: frames === left.length,
  };
}

/**
 * The same bytes as `kilotone render` writes.
 * @param {{ source: Source, options: Options & { format: SampleFormat } }} sound
 * @param {(fraction: number) => void} showProgress
 */
async function wav({ source, options }, showProgress) {
  const type = 'audio/wav';
  const reader = await stream(source, options);
  try {
    // The header needs the length, so a piece that finds its end by playing is rendered whole.
    if (reader.frames === Infinity) {
      return {
        file: new Blob([toWav(await render(source, options), options)], { type }),
        clipped: 0,
      };
    }
    checkRenderLength(reader);
    const encoder = new WavEncoder(reader, options.format);
    const channels = times(reader.channels, () => new Float32Array(BLOCK_FRAMES));
    const blocks = [];
    for (let frames = reader.read(channels); frames; frames = reader.read(channels)) {
      blocks.push(encoder.encode(channels, frames).slice());
      showProgress(reader.position / reader.frames);
    }
    const file = new Blob([encoder.header, ...blocks, encoder.trailer], { type });
    return { file, clipped: encoder.clipped };
  } finally {
    reader.close();
  }
}

export const TASKS = {
  picture,
  wav,
  /** @param {Source} source */
  link: (source) => toLink(source),
  /** @param {{ source: Source, options: Parameters<typeof pack>[1] }} input */
  pack: ({ source, options }) => pack([source], options),
};
