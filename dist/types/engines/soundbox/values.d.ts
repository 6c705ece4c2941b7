/**
 * The names in a list of some length, which is also how commands number them. SoundBox added the
 * arpeggio and then the decay in the middle, and some games drop pan and echo from the end.
 * @param {number} length
 */
export function layoutOf(length: number): string[];
export const VALUES: Value[];
/** A note takes the values before this index as it starts. The rest act on the track at once. */
export const FIRST_TRACK_VALUE: 16;
/** In older layouts a sweep was a switch, and this is what it was when on. */
export const SWEEP_WHEN_ON: 64;
export function isSweep(name: string): boolean;
/**
 * a whole number from 0 to `most`
 */
export type Value = {
    /**
     * in an instrument and in a command
     */
    name: string;
    most: number;
    /**
     * what it is if it is left out
     */
    fallback: number;
    /**
     * the part of its range that is of musical use, for a slider
     */
    usual?: [number, number] | undefined;
    /**
     * what its first numbers stand for
     */
    choices?: string[] | undefined;
};
