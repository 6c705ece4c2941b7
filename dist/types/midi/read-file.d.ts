/**
 * @param {Uint8Array} file
 * @returns {MidiFile}
 */
export function readFile(file: Uint8Array): MidiFile;
/** @type {(byte: number, cause: string, code?: import('../base/error.js').ErrorCode) => KilotoneError} */
export const faultAt: (byte: number, cause: string, code?: import("../base/error.js").ErrorCode) => KilotoneError;
export function isMidi(bytes: Uint8Array): boolean;
export type FileEvent = import("./messages.js").MidiEvent & {
    byte: number;
    track: number;
};
export type MidiFile = {
    format: number;
    /**
     * ticks a quarter note; in a file timed by SMPTE frames, a half second
     */
    beatTicks: number;
    heedsTempo: boolean;
    tracks: FileEvent[][];
    /**
     * the damage that was read past
     */
    faults: KilotoneError[];
};
import { KilotoneError } from '../base/error.js';
