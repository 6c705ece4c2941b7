// The work of opening a piece, which a stranger's link can make long. loading.js asks for it.

import { instrumentIn, kindOf } from '../../js/api/kinds.js';
import { contentsOf } from '../../js/api/load.js';
import { jobFor } from '../../js/api/render.js';
import { GET_FRAMES, GET_RATE } from '../../js/core/abi.js';
import { checkInCore, runtime } from '../../js/core/full.js';
import { load, stream, toLink } from '../../js/index.js';
import { notesPicture, wavePicture } from '../model/overview.js';

/**
 * @import { FileOptions } from '../../js/api/load.js'
 * @import { Options, Piece, Source } from '../../js/index.js'
 *
 * @typedef {Awaited<ReturnType<typeof factsOf>>} Opened
 */

/** @param {Piece} piece */
async function factsOf(piece) {
  const job = await jobFor(piece, {});
  const seconds = await runtime.inspect(job, (one) => one.get(GET_FRAMES) / one.get(GET_RATE));
  return {
    piece,
    label: kindOf(piece).label,
    instrument: await instrumentIn(piece),
    /** Of a piece that may never end, as much as a render takes. */
    seconds: seconds < Infinity ? seconds : (job.longest ?? 0),
  };
}

export const LOADING_TASKS = {
  /** @param {{ source: Source, options: FileOptions }} input */
  load: async ({ source, options }) => factsOf(await load(source, options)),

  /**
   * The piece that a source is, or else the names of its several pieces.
   * @param {{ source: Source, options: FileOptions }} input
   */
  async browse({ source, options }) {
    const contents = await contentsOf(source, options);
    if (contents.isWhole) return factsOf(await contents.usual());
    return contents.items.map(({ number, name }) => ({ number, name }));
  },

  /** Leaves the memos of its trials behind. @param {{ source: Source, options: Options }} input */
  async tryOut({ source, options }) {
    await checkInCore(await jobFor(source, options));
  },

  /** @param {{ piece: Piece, seconds: number }} input */
  async overview({ piece, seconds }) {
    if (piece.kind === 'song') return notesPicture(piece.song, seconds);
    const reader = await stream(piece, { seconds });
    try {
      return wavePicture(reader);
    } finally {
      reader.close();
    }
  },

  /** @param {Source} source */
  link: (source) => toLink(source),
};
