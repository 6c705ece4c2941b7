// The pieces that can be a track's instrument.

import { fromSynth } from '../../js/jagex/synth.js';

/**
 * @param {import('../../js/index.js').Piece} piece
 * @returns {Promise<import('../../js/song/score.js').Instrument | undefined>}
 */
export async function instrumentIn(piece) {
  if (piece.kind === 'instrument') return piece.instrument;
  if (piece.kind === 'jagex') return fromSynth(piece.bytes);
  return undefined;
}
