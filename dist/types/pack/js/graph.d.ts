/**
 * Throws an Obstacle for a piece that the JS target cannot hold.
 * @param {Plan} plan
 * @returns {Promise<Graph>}
 */
export function graphOf(plan: Plan): Promise<Graph>;
export type Sound = Use & Moving & {
    engine?: string;
};
export type PlayedNote = {
    /**
     * in frames, before rounding
     */
    time: number;
    pass: number;
    column: number;
    sound: Sound;
    /**
     * its volume and its cut
     */
    gain: Moving;
};
export type Node = {
    type: "sound";
    sound: Sound;
} | {
    type: "notes";
    notes: PlayedNote[];
    loopFrames?: number;
} | {
    type: "stage";
    sound: Sound;
    input: Node;
} | {
    type: "mix";
    inputs: {
        input: Node;
        levels: number[];
    }[];
};
/**
 * the stretch of the written-out song that the script holds
 */
export type Span = {
    /**
     * that are written out, so that each note's end is known
     */
    loops: number;
    /**
     * whether it has the notes of a pass
     */
    holds: (pass: number) => boolean;
    /**
     * the frame of the song that is the script's first
     */
    start: number;
    frames: number;
    /**
     * that a stream repeats
     */
    loop?: {
        start: number;
        frames: number;
    } | undefined;
};
/**
 * with the frames that are to be made of it
 */
export type Graph = {
    root: Node;
    frames: number;
};
import type { Plan } from '../plan.js';
import type { Use } from '../../engines/generator.js';
import type { Moving } from './moments.js';
