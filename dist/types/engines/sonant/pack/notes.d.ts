/**
 * Patterns that are not played are left out, and those that are equal become one.
 * @param {number[]} rows
 */
export function writeNotes(rows: number[]): string;
/** An empty row or step. Rows count from here: a note-off is one less, the lowest note one more. */
export const REST: number;
export const FIRST_PATTERN: number;
