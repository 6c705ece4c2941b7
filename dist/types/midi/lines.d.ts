export function linesOf([, tracks]: Song, timeline: Timeline, tickAt: (frame: number) => number, endTick: number, leftOut: Set<string>): Line[];
export type LineNote = {
    start: number;
    end: number;
    key: number;
    volume: number;
};
/**
 * times are ticks, and the curves start at 0
 */
export type Line = {
    name?: string | undefined;
    isDrum: boolean;
    program: number;
    /**
     * in order
     */
    notes: LineNote[];
    volumes: Curve;
    pans: Curve;
    /**
     * in semitones
     */
    bends: Curve;
};
import type { Song } from '../song/score.js';
import type { Timeline } from '../song/timeline.js';
import type { Curve } from './channel.js';
