/**
 * How a file is read. They count wherever a source is given that is not yet a loaded piece.
 * @typedef {object} LoadOptions
 * @property {string | number} [pick] one of a file's pieces: by its name, or else by its number
 * @property {Uint8Array | ArrayBuffer} [bank] MIDI files: a file of OPL2 instruments to play them with
 * @property {number} [grid] MIDI files: rows a beat to round the notes to
 * @property {string} [as] the engine of a list of numbers that could be of two, such as 'zzfx'
 * @property {number} [tickRate] IMF files: ticks a second
 * @property {Record<number, Uint8Array | { rate: number, channels: Float32Array[] }>} [buffer]
 *   SynthDefs: a WAV file, or a render, for each of these buffers
 */
/**
 * How a piece is played. Each kind ignores those that are not for it.
 * @typedef {object} PlayingOptions
 * @property {number} [rate] frames a second; the default is the engine's own
 * @property {number} [seconds] the exact length: the piece is cut, or silence is added
 * @property {number} [loops] times that the loop is played in all; a stream takes Infinity
 * @property {[number, number]} [range] songs: the loop's first row, and the row after its last
 * @property {boolean} [seamless] exactly one pass of the loop, with its tails folded onto its start
 * @property {number} [track] songs: this track alone, from 0, for the whole song's length
 * @property {boolean} [stems] songs, in `render`: also each track alone
 * @property {number} [note] lone instruments and Jagex effects: 1 to 255, where 147 is C-5
 * @property {number} [hold] lone instruments with a gate: seconds until the release (0.5), or Infinity
 * @property {number} [rowLen] lone instruments: the row's frames, which time Sonant's LFO and echo
 * @property {object} [effect] lone instruments: a SynthDef to play through, as on a track
 * @property {'u8' | 's16' | 'f32'} [format] Jagex effects: 'u8' mixes in 8 bits, as the game does
 * @property {Record<string, number | number[]>} [set] SynthDefs: values of controls
 * @property {string} [def] SynthDefs: which def of the file
 * @property {string} [variant] SynthDefs
 * @property {number} [voices] SynthDefs: start nothing, and make room for this many voices
 * @property {Uint8Array | { rate: number, channels: Float32Array[] }} [input] SynthDefs: a WAV file,
 *   or a render, for the input buses
 */
/** @typedef {LoadOptions & PlayingOptions} Options */
/**
 * Checks the options that several kinds share, and returns the core's settings for them.
 * @param {Options} options
 */
export function commonSettings(options: Options): number[];
/**
 * How a file is read. They count wherever a source is given that is not yet a loaded piece.
 */
export type LoadOptions = {
    /**
     * one of a file's pieces: by its name, or else by its number
     */
    pick?: string | number | undefined;
    /**
     * MIDI files: a file of OPL2 instruments to play them with
     */
    bank?: ArrayBuffer | Uint8Array<ArrayBufferLike> | undefined;
    /**
     * MIDI files: rows a beat to round the notes to
     */
    grid?: number | undefined;
    /**
     * the engine of a list of numbers that could be of two, such as 'zzfx'
     */
    as?: string | undefined;
    /**
     * IMF files: ticks a second
     */
    tickRate?: number | undefined;
    /**
     * SynthDefs: a WAV file, or a render, for each of these buffers
     */
    buffer?: Record<number, Uint8Array<ArrayBufferLike> | {
        rate: number;
        channels: Float32Array[];
    }> | undefined;
};
/**
 * How a piece is played. Each kind ignores those that are not for it.
 */
export type PlayingOptions = {
    /**
     * frames a second; the default is the engine's own
     */
    rate?: number | undefined;
    /**
     * the exact length: the piece is cut, or silence is added
     */
    seconds?: number | undefined;
    /**
     * times that the loop is played in all; a stream takes Infinity
     */
    loops?: number | undefined;
    /**
     * songs: the loop's first row, and the row after its last
     */
    range?: [number, number] | undefined;
    /**
     * exactly one pass of the loop, with its tails folded onto its start
     */
    seamless?: boolean | undefined;
    /**
     * songs: this track alone, from 0, for the whole song's length
     */
    track?: number | undefined;
    /**
     * songs, in `render`: also each track alone
     */
    stems?: boolean | undefined;
    /**
     * lone instruments and Jagex effects: 1 to 255, where 147 is C-5
     */
    note?: number | undefined;
    /**
     * lone instruments with a gate: seconds until the release (0.5), or Infinity
     */
    hold?: number | undefined;
    /**
     * lone instruments: the row's frames, which time Sonant's LFO and echo
     */
    rowLen?: number | undefined;
    /**
     * lone instruments: a SynthDef to play through, as on a track
     */
    effect?: object | undefined;
    /**
     * Jagex effects: 'u8' mixes in 8 bits, as the game does
     */
    format?: "f32" | "u8" | "s16" | undefined;
    /**
     * SynthDefs: values of controls
     */
    set?: Record<string, number | number[]> | undefined;
    /**
     * SynthDefs: which def of the file
     */
    def?: string | undefined;
    /**
     * SynthDefs
     */
    variant?: string | undefined;
    /**
     * SynthDefs: start nothing, and make room for this many voices
     */
    voices?: number | undefined;
    /**
     * SynthDefs: a WAV file,
     * or a render, for the input buses
     */
    input?: Uint8Array<ArrayBufferLike> | {
        rate: number;
        channels: Float32Array[];
    } | undefined;
};
export type Options = LoadOptions & PlayingOptions;
