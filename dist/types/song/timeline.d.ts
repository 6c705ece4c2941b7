export class Timeline {
    /** @param {import('./score.js').Song} song */
    constructor([rowLen, tracks, extras]: import("./score.js").Song);
    patternRows: number;
    beatRows: number;
    /** Of the longest track. */
    steps: number;
    rows: number;
    /** The first row of a step. Both count from 0. @param {number} step */
    stepStart(step: number): number;
    /** @param {number} step */
    stepRows(step: number): number;
    /** The step that holds a row. @param {number} row */
    stepAt(row: number): number;
    /** The frames of a row there, before swing. @param {number} row */
    rowLenAt(row: number): number;
    /** At 44,100 Hz. @param {number} row a fraction is a delay within it */
    frameAt(row: number): number;
    /** The same, before it is rounded to a frame. @param {number} row */
    timeAt(row: number): number;
    /** The row that sounds at a frame, with the share of it that is past. @param {number} frame */
    rowAt(frame: number): number;
    #private;
}
/**
 * a stretch at one speed
 */
export type Tempo = {
    row: number;
    frame: number;
    rowLen: number;
};
