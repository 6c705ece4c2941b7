// The JS target: a plain-JS Sonant player that is written for the pieces it holds.

import { engineName } from '../../song/instruments.js';
import { planFor } from './plan.js';
import { writePlayer } from './player.js';
import { scoreOf } from './scores.js';

/** @import { InstrumentPiece, Piece, SongPiece } from '../../kinds/kind.js' */

/**
 * Why this target cannot hold the piece, if it cannot.
 * @param {Piece} piece
 * @returns {string | undefined}
 */
export function jsObstacle(piece) {
  if (piece.kind === 'instrument') {
    const { instrument } = piece;
    return Array.isArray(instrument) ? undefined : `its engine is ${instrument.engine}`;
  }
  if (piece.kind !== 'song') return `its engine is ${piece.kind}`;
  const obstacles = piece.song[1].flatMap(([instrument, , , extras], i) => {
    if (!Array.isArray(instrument)) return [`track ${i + 1} uses ${engineName(instrument)}`];
    return extras?.effect ? [`track ${i + 1} has an effect`] : [];
  });
  return obstacles.join(', ') || undefined;
}

/**
 * The source of a function `(audioContext, index = 0) => AudioBuffer`, in ASCII.
 * @param {Piece[]} pieces at least one, and none with an obstacle
 */
export const generateJs = (pieces) =>
  writePlayer(planFor(/** @type {(SongPiece | InstrumentPiece)[]} */ (pieces).map(scoreOf)));
