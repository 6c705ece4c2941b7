// What an engine gives the packer's JS target: the code of one frame, and the values for each
// sound. js/pack/js/ writes the loops, the tables and the score. docs/architecture.md has the rules.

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
export class Obstacle extends Error {}
