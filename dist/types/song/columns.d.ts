export function timingOf(row: number, over?: number): Cell;
/**
 * Gives each note the first column that is free, so that bars with the same notes come out alike.
 * When none is, the note takes over from the one that has ended, or else has sounded longest.
 * @template {TimedNote} Note
 * @param {Note[]} notes
 * @param {number} [most] columns
 * @returns {{ columns: Note[][], cutShort: Note[], unplaced: Note[] }} a note is unplaced if every
 *   column starts another in its row
 */
export function placeNotes<Note extends TimedNote>(notes: Note[], most?: number): {
    columns: Note[][];
    cutShort: Note[];
    unplaced: Note[];
};
/**
 * The cells of one column.
 * @param {TimedNote[]} notes in order, each starting in a later row
 * @returns {Column}
 */
export function cellsOfNotes(notes: TimedNote[]): Column;
/**
 * Cuts columns into steps. Steps that are alike share a pattern, and empty ones have none.
 * @param {Column[]} columns
 * @param {number[]} stepRows the rows of each step; cells past the last are left out
 */
export function patternsOf(columns: Column[], stepRows: number[]): {
    sequence: number[];
    patterns: import("./score.js").Pattern[];
};
export type TimedNote = {
    start: number;
    /**
     * after the start. Without it, the note needs no note-off
     */
    end?: number | undefined;
    note: number;
    volume?: number | undefined;
    /**
     * semitones, from its start
     */
    slide?: number | undefined;
    /**
     * later ones, in order. A row holds one
     */
    slides?: Move[] | undefined;
};
export type Move = {
    row: number;
    value: number;
    over: number;
};
export type Cell = import("./score.js").Cell;
/**
 * its cells, by row
 */
export type Column = Map<number, Cell>;
