/** The one that deflates best. @param {string[]} sources with marks */
export function smallestOf(sources: string[]): Promise<string>;
/**
 * @param {string} marked a script
 * @param {number} pieceCount
 * @returns {Promise<{ deflatedBytes: number, breakdown: Breakdown }>}
 */
export function measureScript(marked: string, pieceCount: number): Promise<{
    deflatedBytes: number;
    breakdown: Breakdown;
}>;
/** Marks text that has no marks. @type {(owner: Owner, text: string) => string} */
export const owned: (owner: Owner, text: string) => string;
export function unmarked(marked: string): string;
export type Owner = {
    engine?: string;
    piece?: number;
};
export type Player = {
    /**
     * of the function that a script defines, in ASCII, with marks from `owned`
     */
    source: string;
    returns: "buffer" | "promise" | "node";
};
/**
 * deflated bytes, which add up to the script's
 */
export type Breakdown = {
    /**
     * what no engine and no piece has to itself
     */
    player: number;
    /**
     * the code of each
     */
    engines: Record<string, number>;
    /**
     * the data of each, by index
     */
    pieces: number[];
};
