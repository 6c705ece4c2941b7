// Sonant's own players for the packer: one in plain JS that is written for the pieces it holds, and
// one in WASM. They play plain songs; generator.js is for Sonant in any other.

import packedModule from '#built/pack-sonant.js';
import { hasRichRows, songExtensionsOf } from '../../../song/features.js';
import { featuresOf } from './features.js';
import { heardOf, streamedOf } from './heard.js';
import { sonantImage } from './image.js';
import { writePlayer, writeStreamer } from './player.js';
import { writeSmallest } from './smallest.js';

/** @import { Piece } from '../../engine.js' */

/** @param {Piece} piece */
function canPlay(piece) {
  if (piece.kind === 'instrument') return Array.isArray(piece.instrument);
  return (
    piece.kind === 'song' &&
    piece.song[1].every(
      (track) => Array.isArray(track[0]) && !hasRichRows(track) && !track[3]?.effect,
    ) &&
    songExtensionsOf(piece.song).every((name) => name === 'seconds')
  );
}

/** @type {import('../../engine.js').Packer} */
export const sonantPacker = {
  name: 'sonant',
  canPlay,
  writeJs(pieces, { isSliced = false, isSmallest = false, streamFrames } = {}) {
    if (streamFrames)
      return writeStreamer(
        featuresOf(
          pieces.map((piece, i) => streamedOf(piece, streamFrames[i])),
          true,
        ),
      );
    const features = featuresOf(pieces.map(heardOf));
    const usual = writePlayer(features, isSliced);
    return isSmallest ? writeSmallest(features, usual) : usual;
  },
  module: packedModule,
  image: sonantImage,
};
