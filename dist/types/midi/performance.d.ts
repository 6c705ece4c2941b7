export class Performance {
    /** @param {MidiFile} file */
    constructor({ tracks, beatTicks, heedsTempo }: MidiFile);
    /** In order of their start. @type {PlayedNote[]} */
    notes: PlayedNote[];
    /** Microseconds a beat. @type {Curve} */
    tempos: Curve;
    /** Beats a bar. One that is stated again starts a bar too. @type {Curve} */
    meters: Curve;
    /** By the file's track. @type {string[]} */
    names: string[];
    title: string;
    author: string;
    /** @type {number | undefined} */
    loopTick: number | undefined;
    /** What a song has nothing for. @type {Set<string>} */
    leftOut: Set<string>;
    beatTicks: number;
    endTick: number;
    #private;
}
import type { PlayedNote } from './channel.js';
import type { Curve } from './channel.js';
import type { MidiFile } from './read-file.js';
