import { LINK_WRITERS } from '../link/find.js';
import { packPiece } from '../link/pieces.js';
import { load } from './load.js';

/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {import('../core/options.js').LoadOptions & { plSynth?: boolean, soundbox?: boolean }}
 *   [options] `plSynth` for a link that pl_synth's tracker opens; `soundbox` for what follows
 *   '?data=' in one of SoundBox's
 * @returns {Promise<string>}
 */
export async function toLink(source, options = {}) {
  const piece = await load(source, options);
  const foreign = LINK_WRITERS.find(({ option }) => Object(options)[option]);
  return foreign ? foreign.pack(piece) : packPiece(piece);
}
