/**
 * Patterns and tracks that have never been written in are left off the end.
 * @param {{ rowLen: unknown, patternRows: number, steps: number, tracks: Track[] }} data
 * @returns {unknown[]} a song that is yet to be checked
 */
export function importSong({ rowLen, patternRows, steps, tracks }: {
    rowLen: unknown;
    patternRows: number;
    steps: number;
    tracks: Track[];
}): unknown[];
/**
 * @typedef {object} Track
 * @property {import('./instrument.js').Patch} patch
 * @property {unknown[]} sequence
 * @property {{ notes: ArrayLike<unknown>, commands: ArrayLike<unknown> }[]} patterns as SoundBox lays
 *   them out: column after column, and the commands' numbers before their values
 * @property {(index: number, value: unknown) => Record<string, any> | undefined} change what a
 *   command sets, if anything
 */
export const COLUMNS: 4;
/** SoundBox is at concert pitch. */
export const TUNING: 440;
export type Track = {
    patch: import("./instrument.js").Patch;
    sequence: unknown[];
    /**
     * as SoundBox lays
     * them out: column after column, and the commands' numbers before their values
     */
    patterns: {
        notes: ArrayLike<unknown>;
        commands: ArrayLike<unknown>;
    }[];
    /**
     * what a
     * command sets, if anything
     */
    change: (index: number, value: unknown) => Record<string, any> | undefined;
};
