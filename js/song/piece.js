// The two kinds of piece that the sequencer plays.

/**
 * @import { Instrument, Song } from './score.js'
 *
 * @typedef {{ kind: 'song', song: Song, warnings: string[], name?: string }} SongPiece
 * @typedef {{ kind: 'instrument', instrument: Instrument, note: number, rowLen: number,
 *   warnings: string[], name?: string }} InstrumentPiece
 */

export {};
