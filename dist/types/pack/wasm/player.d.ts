/**
 * The source of a function `(audioContext, index = 0)`, which gives a promise of an AudioBuffer, or
 * a node. The module is compiled once, and each call has a fresh instance.
 * @param {Uint8Array} module
 * @param {Layout} layout
 * @param {boolean} [isStreamed]
 */
export function writePlayer(module: Uint8Array, layout: Layout, isStreamed?: boolean): string;
export type PlacedPiece = {
    /**
     * of its data
     */
    address: number;
    /**
     * of its data
     */
    bytes: number;
    /**
     * of memory that playing it takes, in all
     */
    pages: number;
    rate: number;
    channels: number;
    /**
     * to be played
     */
    frames: number;
    /**
     * of the AudioBuffer, which may end in silence
     */
    length: number;
    repeat?: import("../plan.js").Repeat | undefined;
};
export type Layout = {
    /**
     * the data of all pieces
     */
    segment: import("./module.js").Segment;
    /**
     * the address of the player's memory
     */
    workspace: number;
    /**
     * of memory that the module starts with
     */
    pages: number;
    pieces: PlacedPiece[];
};
