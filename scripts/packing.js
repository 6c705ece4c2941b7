// What the measurements of the WASM target and the native library share.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { load } from '../js/index.js';
import { corpusFiles, needPath } from './measuring.js';

/** @param {string} path within the checkout */
export const plSynthPath = (path) =>
  join(needPath('PL_SYNTH', 'a checkout of phoboslab/pl_synth'), path);

/** The 16 songs of the corpus. */
export const corpusSongs = () =>
  Promise.all(
    corpusFiles('sonant', /\.url$/).map(async (file) => {
      const piece = await load(readFileSync(file));
      const { song } = /** @type {import('../js/song/piece.js').SongPiece} */ (piece);
      return { name: basename(file, '.url'), song };
    }),
  );
