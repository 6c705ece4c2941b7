/** Follows a chip's registers, and tells what the script's must be set to. */
export class Settler {
    /** @type {Set<Feature>} */
    features: Set<Feature>;
    /**
     * @param {Write[]} writes those between two samples
     * @returns {number[][]} addresses and values
     */
    settle(writes: Write[]): number[][];
    #private;
}
/** A settled value, for a script without note select. @type {(address: number, value: number) => number} */
export const withoutKeyScale: (address: number, value: number) => number;
export type Feature = "drums" | "tremolo" | "vibrato" | "keyLevel" | "waves" | "retrigger" | "drumRetrigger" | "noteSelect";
export type Write = [tick: number, address: number, value: number];
