/**
 * As in the core, a ramp starts from the last one's target.
 * @template {Record<string, any>} State
 * @param {State} first
 * @param {Move[]} moves by rising frame
 * @param {(state: State) => Row} valuesAt
 * @param {number} end the frame from which nothing matters
 * @param {number[]} [marks] frames that must have a moment
 * @returns {Moment[]}
 */
export function momentsOf<State extends Record<string, any>>(first: State, moves: Move[], valuesAt: (state: State) => Row, end: number, marks?: number[]): Moment[];
/**
 * The same for a stage, which lasts as long as the song. In a stream, it repeats the pass after the
 * one whose notes are repeated: until then, a ramp may come from before the loop.
 * @template {Record<string, any>} State
 * @param {State} first
 * @param {Move[]} moves
 * @param {(state: State) => Row} valuesAt
 * @param {{ frames: number, loop?: Moving['loop'] }} span
 * @returns {Moving}
 */
export function stageMoving<State extends Record<string, any>>(first: State, moves: Move[], valuesAt: (state: State) => Row, { frames, loop }: {
    frames: number;
    loop?: Moving["loop"];
}): Moving;
/**
 * @param {Moving[]} all the uses of a routine
 * @returns {Motion}
 */
export function motionOf(all: Moving[]): Motion;
/**
 * The code that follows `changes`. Each entry is the frames until the next, and the new values.
 * @param {Motion} motion
 */
export function followChanges(motion: Motion): {
    setup: string;
    step: string;
};
/**
 * @param {Moving} moving
 * @param {Motion} motion
 * @returns {string} the list that `followChanges` takes
 */
export function writeChanges({ moments, loop }: Moving, motion: Motion): string;
export function rounded(value: number, digits?: number): number;
/** @type {(values: Row) => Moving} */
export const steady: (values: Row) => Moving;
/** A value that matters only later may be there from the start. @type {(moments: Moment[], name: string) => Row[string]} */
export const startOf: (moments: Moment[], name: string) => Row[string];
/**
 * to a value, in so many
 *   frames
 */
export type Move = {
    frame: number;
    name: string;
    value: any;
    frames: number;
};
export type Moment = {
    frame: number;
    values: Row;
    /**
     * what is added to a value at each frame
     */
    slopes: Record<string, number>;
};
/**
 * the values of a sound or a stage
 */
export type Moving = {
    /**
     * the first is at frame 0
     */
    moments: Moment[];
    /**
     * a stretch of them that repeats for ever
     */
    loop?: {
        start: number;
        frames: number;
    } | undefined;
};
/**
 * what moves in a routine
 */
export type Motion = {
    names: string[];
    ramped: string[];
    loops: boolean;
};
import type { Row } from '../../base/code-table.js';
