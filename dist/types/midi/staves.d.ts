/**
 * A note that lasts to the song's end has no row for its note-off. It gets one where the loop
 * returns, unless that would end another.
 * @param {Column} cells
 * @param {number} rows of the song
 * @param {number} loopRow
 */
export function wrapNoteOff(cells: Column, rows: number, loopRow: number): void;
export class StaffWriter {
    /**
     * @param {Meter} meter
     * @param {(key: number) => boolean} diesAway whether a drum needs no note-off
     * @param {Set<string>} leftOut
     */
    constructor(meter: Meter, diesAway: (key: number) => boolean, leftOut: Set<string>);
    pointsLeft: number;
    meter: Meter;
    diesAway: (key: number) => boolean;
    leftOut: Set<string>;
    ringTicks: number;
    movesOf(curve: Curve, from: number, to: number): Move[];
    endOf(start: number, tick: number): number;
    /**
     * Where a drum is stopped, if it is.
     * @param {PlayedNote[]} notes
     * @param {number} index
     */
    drumEnd(notes: PlayedNote[], index: number): number | undefined;
    /** @param {Part} part */
    notesOf({ notes, isDrum }: Part): TimedNote[];
    /**
     * The volume and pan at a part's first note, and a column for what they do from there.
     * @param {Part} part
     * @param {number | undefined} loopTick
     */
    faderOf({ notes, channel }: Part, loopTick: number | undefined): {
        volume: number;
        pan: number;
        cells: Column;
    };
    /**
     * Notes that no column of a track can take go on another.
     * @param {Part} part
     * @param {number | undefined} loopTick
     * @param {number} most staves
     */
    stavesOf(part: Part, loopTick: number | undefined, most: number): Staff[];
}
/**
 * one track's worth
 */
export type Staff = {
    part: Part;
    columns: Column[];
    volume: number;
    pan: number;
};
import type { Column } from '../song/columns.js';
import type { Meter } from './meter.js';
import type { Curve } from './channel.js';
import type { Move } from '../song/columns.js';
import type { PlayedNote } from './channel.js';
import type { Part } from './parts.js';
import type { TimedNote } from '../song/columns.js';
