// The pieces that can be a track's instrument.

import { fromSynth } from '../../js/jagex/synth.js';
import { synthdefInstrument } from '../../js/synthdef/instrument.js';

/**
 * @param {import('../../js/index.js').Piece} piece
 * @returns {Promise<import('../../js/song/score.js').Instrument | undefined>}
 */
export async function instrumentIn(piece) {
  if (piece.kind === 'instrument') return piece.instrument;
  if (piece.kind === 'jagex') return fromSynth(piece.bytes);
  if (piece.kind === 'synthdef') return synthdefInstrument(piece.bytes);
  return undefined;
}
