/**
 * @import { Term } from '../base/code.js'
 * @import { Row } from '../base/code-table.js'
 * @import { Job } from '../core/core.js'
 * @import { Options } from '../core/options.js'
 */
/**
 * @template T
 * @typedef {T | Promise<T>} Eventual
 */
/**
 * Each member may throw an Obstacle.
 * @typedef {object} Generator
 * @property {string} name the engine's
 * @property {(piece: any, playing: Playing) => Eventual<Use | undefined>} [piece] a file of its
 *   kind. It is also asked for its lone instruments, which it may leave to `part`
 * @property {(instrument: any, part: Part) => Eventual<Performer>} [part]
 * @property {(effect: any) => Eventual<Use>} [effect] a track's, as a stage
 *
 * @typedef {object} Playing how the core plays a piece
 * @property {Options & { vary?: boolean }} options in a stream, `loops` is Infinity
 * @property {Job} job
 * @property {number} rate
 * @property {number} channels
 * @property {number} frames Infinity for a stream that loops
 */
/**
 * What one instrument has to play, at 44,100 Hz.
 * @typedef {object} Part
 * @property {number} number differs between the parts of a song, for seeds
 * @property {number} rowFrames at the song's first tempo
 * @property {number} tuningRatio what the song's tuning multiplies a frequency by, unrounded
 * @property {Note[]} notes
 * @property {Changed[]} changed each state that commands put it in, the empty one first
 * @property {boolean} isLone whether it is one note, with no song
 * @property {() => Promise<number>} tail the frames by which the core lets it outlast its track
 *
 * @typedef {Record<string, number>} Changed what commands have set, by the names that they use
 *
 * @typedef {object} Note
 * @property {number} pitch its number, with the song's tuning and any slide
 * @property {number} tuning in semitones
 * @property {number} volume for a performer that takes it
 * @property {number} start the song's frame
 * @property {number} column
 * @property {number} held frames until its column's next note or note-off, or the track's end
 * @property {number} off frames until its column's next note-off; with a gate, or the track's end
 * @property {Changed} changed
 *
 * @typedef {object} Performer
 * @property {(note: Note) => Use | Use[]} play notes with equal values are made once. A text value
 *   may mention `start`, and `count`, the note's number. Several uses sound together
 * @property {boolean} [isLive] whether slides and commands reach a note that sounds: `play` is then
 *   asked again for each moment of it, and the values that differ move
 * @property {boolean} [takesVolume] whether a live performer applies a note's volume by itself
 * @property {(changed: Changed) => Use | undefined} [stage] what the sum of its notes goes through
 */
/**
 * One sound, or one stage.
 * @typedef {object} Use
 * @property {Routine} routine
 * @property {Row} values
 * @property {number} [frames] of a sound; an upper bound will do
 * @property {number} [cost] about the nanoseconds that a frame takes: 50
 * @property {[frame: number, fadeFrames: number]} [cut] of a note: a fade, applied after the cache
 * @property {boolean} [isMonophonic] its cut is just before its column's next note, and takes the
 *   same off any volume at each frame
 */
/**
 * The code that all uses with its key share.
 * @typedef {object} Routine
 * @property {string} key
 * @property {(terms: Record<string, Term>, tools: Tools) => Code} write a term is a number if all
 *   uses agree on it, and else a variable
 * @property {boolean} [isImmediate] lets `song` return a buffer, and not a promise, if it is quick
 * @property {boolean} [isPlain] allows the smaller player of js/pack/js/rows.js: its setup is one
 *   `let` that changes no value, its step is only expressions, its values are numbers, and a note is
 *   mono, with a whole `pitch`
 *
 * @typedef {object} Code it reads `frame`, and in a stage `inLeft` and `inRight`
 * @property {string} [setup] statements
 * @property {Term} [frames] read at every frame; without it, the code runs for as long as it is asked
 * @property {boolean} [isExact] whether `setup` is one `let` that works out just the use's `frames`
 * @property {string} [step] statements for each frame
 * @property {Term[]} output one channel, or two
 *
 * @typedef {object} Tools
 * @property {any[]} uses all of them, with whatever else their generator has put in
 * @property {Row[]} rows their different values
 * @property {(name: string) => any[]} valuesOf
 * @property {(name: string) => boolean} moves whether a variable changes during a sound
 * @property {(name: string, source: string) => string} share declares a value once for the whole
 *   script, and returns its name
 * @property {boolean} isSmallest whether to give up speed for bytes
 */
/** Why a piece takes the WASM target, in words that follow "as": "its def uses GVerb". */
export class Obstacle extends Error {
}
export type Eventual<T> = T | Promise<T>;
/**
 * Each member may throw an Obstacle.
 */
export type Generator = {
    /**
     * the engine's
     */
    name: string;
    /**
     * a file of its
     * kind. It is also asked for its lone instruments, which it may leave to `part`
     */
    piece?: ((piece: any, playing: Playing) => Eventual<Use | undefined>) | undefined;
    part?: ((instrument: any, part: Part) => Eventual<Performer>) | undefined;
    /**
     * a track's, as a stage
     */
    effect?: ((effect: any) => Eventual<Use>) | undefined;
};
/**
 * how the core plays a piece
 */
export type Playing = {
    /**
     * in a stream, `loops` is Infinity
     */
    options: Options & {
        vary?: boolean;
    };
    job: Job;
    rate: number;
    channels: number;
    /**
     * Infinity for a stream that loops
     */
    frames: number;
};
/**
 * What one instrument has to play, at 44,100 Hz.
 */
export type Part = {
    /**
     * differs between the parts of a song, for seeds
     */
    number: number;
    /**
     * at the song's first tempo
     */
    rowFrames: number;
    /**
     * what the song's tuning multiplies a frequency by, unrounded
     */
    tuningRatio: number;
    notes: Note[];
    /**
     * each state that commands put it in, the empty one first
     */
    changed: Changed[];
    /**
     * whether it is one note, with no song
     */
    isLone: boolean;
    /**
     * the frames by which the core lets it outlast its track
     */
    tail: () => Promise<number>;
};
/**
 * what commands have set, by the names that they use
 */
export type Changed = Record<string, number>;
/**
 * What one instrument has to play, at 44,100 Hz.
 */
export type Note = {
    /**
     * its number, with the song's tuning and any slide
     */
    pitch: number;
    /**
     * in semitones
     */
    tuning: number;
    /**
     * for a performer that takes it
     */
    volume: number;
    /**
     * the song's frame
     */
    start: number;
    column: number;
    /**
     * frames until its column's next note or note-off, or the track's end
     */
    held: number;
    /**
     * frames until its column's next note-off; with a gate, or the track's end
     */
    off: number;
    changed: Changed;
};
/**
 * What one instrument has to play, at 44,100 Hz.
 */
export type Performer = {
    /**
     * notes with equal values are made once. A text value
     * may mention `start`, and `count`, the note's number. Several uses sound together
     */
    play: (note: Note) => Use | Use[];
    /**
     * whether slides and commands reach a note that sounds: `play` is then
     * asked again for each moment of it, and the values that differ move
     */
    isLive?: boolean | undefined;
    /**
     * whether a live performer applies a note's volume by itself
     */
    takesVolume?: boolean | undefined;
    /**
     * what the sum of its notes goes through
     */
    stage?: ((changed: Changed) => Use | undefined) | undefined;
};
/**
 * One sound, or one stage.
 */
export type Use = {
    routine: Routine;
    values: Row;
    /**
     * of a sound; an upper bound will do
     */
    frames?: number | undefined;
    /**
     * about the nanoseconds that a frame takes: 50
     */
    cost?: number | undefined;
    /**
     * of a note: a fade, applied after the cache
     */
    cut?: [frame: number, fadeFrames: number] | undefined;
    /**
     * its cut is just before its column's next note, and takes the
     * same off any volume at each frame
     */
    isMonophonic?: boolean | undefined;
};
/**
 * The code that all uses with its key share.
 */
export type Routine = {
    key: string;
    /**
     * a term is a number if all
     * uses agree on it, and else a variable
     */
    write: (terms: Record<string, Term>, tools: Tools) => Code;
    /**
     * lets `song` return a buffer, and not a promise, if it is quick
     */
    isImmediate?: boolean | undefined;
    /**
     * allows the smaller player of js/pack/js/rows.js: its setup is one
     * `let` that changes no value, its step is only expressions, its values are numbers, and a note is
     * mono, with a whole `pitch`
     */
    isPlain?: boolean | undefined;
};
/**
 * it reads `frame`, and in a stage `inLeft` and `inRight`
 */
export type Code = {
    /**
     * statements
     */
    setup?: string | undefined;
    /**
     * read at every frame; without it, the code runs for as long as it is asked
     */
    frames?: Term | undefined;
    /**
     * whether `setup` is one `let` that works out just the use's `frames`
     */
    isExact?: boolean | undefined;
    /**
     * statements for each frame
     */
    step?: string | undefined;
    /**
     * one channel, or two
     */
    output: Term[];
};
/**
 * The code that all uses with its key share.
 */
export type Tools = {
    /**
     * all of them, with whatever else their generator has put in
     */
    uses: any[];
    /**
     * their different values
     */
    rows: Row[];
    valuesOf: (name: string) => any[];
    /**
     * whether a variable changes during a sound
     */
    moves: (name: string) => boolean;
    /**
     * declares a value once for the whole
     * script, and returns its name
     */
    share: (name: string, source: string) => string;
    /**
     * whether to give up speed for bytes
     */
    isSmallest: boolean;
};
import type { Options } from '../core/options.js';
import type { Job } from '../core/core.js';
import type { Row } from '../base/code-table.js';
import type { Term } from '../base/code.js';
