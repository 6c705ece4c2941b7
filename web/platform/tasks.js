// Work that could hold up the page. It runs in a worker: see background.js.

import { convert, load, pack, stream } from '../../js/index.js';
import { LINK_WRITERS } from '../../js/link/find.js';
import { times } from '../model/values.js';
import { opusFile } from './files/opus.js';
import { stemsFile, wavFile } from './files/wav.js';
import { webPage } from './files/web-page.js';
import { LOADING_TASKS } from './loading-tasks.js';

/** @import { Options, Source } from '../../js/index.js' */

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
 * A file in a format of `convert`, or another program's link, and what it could not hold.
 * @param {{ source: Source, format: string }} input
 */
async function write({ source, format }) {
  const piece = await load(source);
  const known = piece.warnings.length;
  const linker = LINK_WRITERS.find(({ name }) => name === format);
  const content = linker
    ? `${linker.url}${linker.lead ?? '#'}${await linker.pack(piece)}`
    : await convert(piece, format);
  return { content, warnings: piece.warnings.slice(known) };
}

export const TASKS = {
  ...LOADING_TASKS,
  picture,
  write,
  wav: wavFile,
  stems: stemsFile,
  opus: opusFile,
  webPage,
  /** @param {{ source: Source, options: Parameters<typeof pack>[1] }} input */
  pack: ({ source, options }) => pack([source], options),
};
