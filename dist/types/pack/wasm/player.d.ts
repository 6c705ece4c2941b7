/**
 * The source of a function `(audioContext, index = 0) => Promise<AudioBuffer>`.
 * @param {Uint8Array} module
 * @param {Layout} layout
 */
export function writePlayer(module: Uint8Array, { workspace, pages, pieces }: Layout): string;
export type PlacedPiece = {
    /**
     * of its data
     */
    address: number;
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
