/**
 * A channel's rows in the order of their playing, each with its place in the song.
 * @param {Step[]} steps
 * @param {number} index
 */
export function layRows(steps: Step[], index: number): Row[];
/**
 * @param {Row[]} rows
 * @param {number} rowLen
 * @param {(instrument: number) => number} framesOf
 */
export function stretchesOf(rows: Row[], rowLen: number, framesOf: (instrument: number) => number): Stretch[];
/**
 * a pattern's
 */
export type Channel = {
    instrument: number;
    pan: number;
    rows: number[];
};
export type Step = {
    start: number;
    channels: (Channel | undefined)[];
};
export type Row = {
    at: number;
    value: number;
    channel: Channel;
};
export type Stretch = {
    instrument: number;
    note: number;
    pan: number;
    /**
     * -1, 1 or 2: a factor that keeps its volumes within 0 to 1
     */
    scale: number;
    /**
     * the row at which its note would have started, had it never paused
     */
    start: number;
    /**
     * the row after its last
     */
    end: number;
    /**
     * the first is where it is first heard
     */
    volumes: [row: number, volume: number][];
    /**
     * whether it is only what a fade has left
     */
    isResidue: boolean;
    /**
     * at its end
     */
    fades: boolean;
    /**
     * at its end, rather than over by itself
     */
    isStopped: boolean;
};
