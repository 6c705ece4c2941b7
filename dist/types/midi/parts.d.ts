/**
 * A part for each track, channel and program. Where that is more than a song has tracks, the
 * smallest parts join those most like them.
 * @param {PlayedNote[]} notes
 * @param {Set<string>} leftOut
 */
export function partsOf(notes: PlayedNote[], leftOut: Set<string>): Part[];
export type Part = {
    track: number;
    channel: Channel;
    isDrum: boolean;
    program: number;
    notes: PlayedNote[];
};
import type { PlayedNote } from './channel.js';
import type { Channel } from './channel.js';
