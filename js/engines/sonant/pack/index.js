// Sonant's own players for the packer: one in plain JS that is written for the pieces it holds, and
// one in WASM.

import packedModule from '#built/pack-sonant.js';
import { hasRichRows, songExtensionsOf } from '../../../song/features.js';
import { engineName } from '../../../song/instruments.js';
import { featuresOf } from './features.js';
import { heardOf } from './heard.js';
import { sonantImage } from './image.js';
import { writePlayer } from './player.js';

/** @import { Piece } from '../../engine.js' */

/**
 * Why they cannot play the piece, if they cannot.
 * @param {Piece} piece
 * @returns {string | undefined}
 */
function obstacle(piece) {
  if (piece.kind === 'instrument') {
    const { instrument } = piece;
    return Array.isArray(instrument) ? undefined : `its engine is ${instrument.engine}`;
  }
  if (piece.kind !== 'song') return `its engine is ${piece.kind}`;
  const obstacles = piece.song[1].flatMap((track, i) => {
    const [instrument, , , extras] = track;
    if (hasRichRows(track)) return [`track ${i + 1} has chords or commands`];
    if (!Array.isArray(instrument)) return [`track ${i + 1} uses ${engineName(instrument)}`];
    return extras?.effect ? [`track ${i + 1} has an effect`] : [];
  });
  const extensions = songExtensionsOf(piece.song).filter((name) => name !== 'seconds');
  obstacles.push(...extensions.map((name) => `it has its own ${name}`));
  return obstacles.join(', ') || undefined;
}

/** @type {import('../../engine.js').Packer} */
export const sonantPacker = {
  obstacle,
  writeJs: (pieces) => writePlayer(featuresOf(pieces.map(heardOf))),
  module: packedModule,
  image: sonantImage,
};
