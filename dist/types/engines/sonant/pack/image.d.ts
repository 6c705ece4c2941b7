/**
 * @param {SongPiece | InstrumentPiece} piece with Sonant instruments only, and no effects
 * @returns {Image | undefined} nothing if it takes the core to play it
 */
export function sonantImage(piece: SongPiece | InstrumentPiece): Image | undefined;
import type { SongPiece } from '../../../song/piece.js';
import type { InstrumentPiece } from '../../../song/piece.js';
import type { Image } from '../../engine.js';
