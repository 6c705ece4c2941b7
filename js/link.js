import { packPiece } from './link/pieces.js';
import { load } from './load.js';
import { toPlSynthFragment } from './song/pl-synth.js';

/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {{ plSynth?: boolean }} [options] `plSynth` for a link that pl_synth's tracker opens
 * @returns {Promise<string>}
 */
export async function toLink(source, { plSynth } = {}) {
  const piece = await load(source);
  return plSynth ? toPlSynthFragment(piece) : packPiece(piece);
}
