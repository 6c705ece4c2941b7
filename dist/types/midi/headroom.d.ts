/**
 * @param {{ notes: PlayedNote[], instrumentOf: (key: number) => Instrument | undefined }[]} parts
 * @param {Meter} meter
 * @param {number} endTick
 */
export function masterVolume(parts: {
    notes: PlayedNote[];
    instrumentOf: (key: number) => Instrument | undefined;
}[], meter: Meter, endTick: number): number;
/**
 * what notes of one key that start together add up to: they are in phase
 */
export type Tone = {
    /**
     * slot
     */
    first: number;
    /**
     * slot
     */
    last: number;
    peak: number;
    /**
     * its factor from one slot to the next
     */
    decay: number;
};
import type { PlayedNote } from './channel.js';
import type { Instrument } from '../song/score.js';
import type { Meter } from './meter.js';
