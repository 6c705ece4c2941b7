/**
 * A mix within a mix is opened, and one of a single input at full level is that input.
 * @param {{ input: Node, levels: number[] }[]} given
 * @returns {Node}
 */
export function mixOf(given: {
    input: Node;
    levels: number[];
}[]): Node;
/**
 * @param {NonNullable<Generator['part']>} open
 * @param {{ instrument: Instrument, notes: WrittenNote[], changes: Change[] }} member
 * @param {Setting} setting
 * @returns {Promise<Node | undefined>} nothing if it makes no sound
 */
export function partNode(open: NonNullable<Generator["part"]>, { instrument, notes: all, changes }: {
    instrument: Instrument;
    notes: WrittenNote[];
    changes: Change[];
}, setting: Setting): Promise<Node | undefined>;
/**
 * @import { Changed, Generator, Note, Performer, Use } from '../../engines/generator.js'
 * @import { Instrument } from '../../song/score.js'
 * @import { Node, PlayedNote, Sound, Span } from './graph.js'
 * @import { Move, Moving } from './moments.js'
 * @import { Change, WrittenNote } from './notes.js'
 *
 * @typedef {object} Setting
 * @property {string} engine
 * @property {number} number
 * @property {number} rowFrames
 * @property {number} tuning
 * @property {number} tuningRatio
 * @property {boolean} isLone
 * @property {boolean} isWholePiece whether nothing is done to its sound, which may then end
 * @property {() => Promise<number>} tail
 * @property {Span} span
 */
/** A frame that no piece reaches, and that is short to write. */
export const NEVER: 1000000000;
/** @type {(sound: Sound, input: Node) => Node} */
export const stageNode: (sound: Sound, input: Node) => Node;
export type Setting = {
    engine: string;
    number: number;
    rowFrames: number;
    tuning: number;
    tuningRatio: number;
    isLone: boolean;
    /**
     * whether nothing is done to its sound, which may then end
     */
    isWholePiece: boolean;
    tail: () => Promise<number>;
    span: Span;
};
import type { Node } from './graph.js';
import type { Generator } from '../../engines/generator.js';
import type { Instrument } from '../../song/score.js';
import type { WrittenNote } from './notes.js';
import type { Change } from './notes.js';
import type { Sound } from './graph.js';
import type { Span } from './graph.js';
