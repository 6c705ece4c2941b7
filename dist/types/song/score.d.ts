/**
 * @typedef {number[] | { engine: string, [field: string]: any }} Instrument
 *
 * @typedef {{ instrument: Instrument, note?: number, rowLen?: number, volume?: number }} WrappedSound
 * @typedef {Instrument | WrappedSound} Sound
 *
 * @typedef {object} Cell
 * @property {number} [note] 1 to 255, or -1 for a note-off
 * @property {number} [volume] 0 to 1: of its note, or else of the column's latest
 * @property {number} [delay] a share of the row
 * @property {number} [cut] the share of the row at which a note-off follows
 * @property {number} [slide] semitones from the written pitch
 * @property {{ volume?: number, pan?: number }} [track]
 * @property {Record<string, number>} [instrument] values by name
 * @property {number} [over] the rows that a slide, a lone volume and the track's values take
 *
 * @typedef {number | Cell | (number | Cell)[]} Row
 * @typedef {Row[]} Pattern
 *
 * @typedef {object} TrackExtras
 * @property {string} [name]
 * @property {number} [program] its General MIDI program, from 0
 * @property {number} [volume] 1 by default
 * @property {number} [pan] -1 to 1
 * @property {{ engine: string, [field: string]: any }} [effect] a SynthDef
 *
 * @typedef {object} SongExtras
 * @property {number} [version]
 * @property {string} [title]
 * @property {string} [author]
 * @property {number} [loop] the row that a loop returns to
 * @property {number} [patternRows] 32 by default
 * @property {number[]} [stepRows] the rows of the first steps, some of which are short
 * @property {number} [beatRows] 4 by default
 * @property {number} [swing] how late every second row is, as a share of a row
 * @property {[row: number, rowLen: number][]} [tempo] changes
 * @property {number} [tuning] the hertz of A-4
 * @property {number} [volume] 1 by default
 * @property {number} [seconds] the exact length of one pass
 * @property {Record<string, Sound>} [sounds] effects that travel with it
 *
 * @typedef {(row: unknown, place: string) => Row} CheckRow
 * @typedef {[instrument: Instrument, sequence: number[], patterns: Pattern[], extras?: TrackExtras]} Track
 * @typedef {[rowLen: number, tracks: Track[], extras?: SongExtras]} Song
 */
export const SONG_RATE: 44100;
export const PATTERN_ROWS: 32;
export const BEAT_ROWS: 4;
export const NOTE_OFF: -1;
export const DEFAULT_NOTE: 147;
export const DEFAULT_ROW_LEN: 5513;
export const LARGEST_WORD: 2147483647;
/** The hertz of A-4, note 144, in a song that states no tuning: 23 cents under 440. */
export const SONANT_TUNING: 434.08217422159305;
export function semitonesOfTuning(tuning?: number): number;
export function isTrackList(value: unknown): boolean;
export function checkRowLen(value: unknown, place?: string): number;
export function checkTracks(tracks: unknown, warnings: string[], checkInstrument: (instrument: unknown, place: string, warnings: string[]) => Instrument, rowChecker: (instrument: Instrument) => CheckRow, patternRows: number): Track[];
export type Instrument = number[] | {
    engine: string;
    [field: string]: any;
};
export type WrappedSound = {
    instrument: Instrument;
    note?: number;
    rowLen?: number;
    volume?: number;
};
export type Sound = Instrument | WrappedSound;
export type Cell = {
    /**
     * 1 to 255, or -1 for a note-off
     */
    note?: number | undefined;
    /**
     * 0 to 1: of its note, or else of the column's latest
     */
    volume?: number | undefined;
    /**
     * a share of the row
     */
    delay?: number | undefined;
    /**
     * the share of the row at which a note-off follows
     */
    cut?: number | undefined;
    /**
     * semitones from the written pitch
     */
    slide?: number | undefined;
    track?: {
        volume?: number;
        pan?: number;
    } | undefined;
    /**
     * values by name
     */
    instrument?: Record<string, number> | undefined;
    /**
     * the rows that a slide, a lone volume and the track's values take
     */
    over?: number | undefined;
};
export type Row = number | Cell | (number | Cell)[];
export type Pattern = Row[];
export type TrackExtras = {
    name?: string | undefined;
    /**
     * its General MIDI program, from 0
     */
    program?: number | undefined;
    /**
     * 1 by default
     */
    volume?: number | undefined;
    /**
     * -1 to 1
     */
    pan?: number | undefined;
    /**
     * a SynthDef
     */
    effect?: {
        [field: string]: any;
        engine: string;
    } | undefined;
};
export type SongExtras = {
    version?: number | undefined;
    title?: string | undefined;
    author?: string | undefined;
    /**
     * the row that a loop returns to
     */
    loop?: number | undefined;
    /**
     * 32 by default
     */
    patternRows?: number | undefined;
    /**
     * the rows of the first steps, some of which are short
     */
    stepRows?: number[] | undefined;
    /**
     * 4 by default
     */
    beatRows?: number | undefined;
    /**
     * how late every second row is, as a share of a row
     */
    swing?: number | undefined;
    /**
     * changes
     */
    tempo?: [row: number, rowLen: number][] | undefined;
    /**
     * the hertz of A-4
     */
    tuning?: number | undefined;
    /**
     * 1 by default
     */
    volume?: number | undefined;
    /**
     * the exact length of one pass
     */
    seconds?: number | undefined;
    /**
     * effects that travel with it
     */
    sounds?: Record<string, Sound> | undefined;
};
export type CheckRow = (row: unknown, place: string) => Row;
export type Track = [instrument: Instrument, sequence: number[], patterns: Pattern[], extras?: TrackExtras];
export type Song = [rowLen: number, tracks: Track[], extras?: SongExtras];
