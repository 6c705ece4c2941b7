/**
 * The normal form of a row.
 * @param {(Cell | undefined)[]} cells
 * @returns {Row}
 */
export function rowOf(cells: (Cell | undefined)[]): Row;
/** How many columns some patterns take: at least 1. @param {Pattern[]} patterns */
export function columnsOf(patterns: Pattern[]): number;
export function checkRow(row: unknown, place: string, checkChange: CheckChange): Row;
/** @import { Cell, Pattern, Row } from './score.js' */
/** What a cell can have beside its note, in the order of the normal form. */
export const CELL_FIELDS: readonly ["volume", "delay", "cut", "slide", "track", "instrument", "over"];
export const MAX_SLIDE: 96;
export const MAX_OVER: 4096;
/** Its cells, each as an object. An empty one has no fields. @type {(row: Row) => Cell[]} */
export const cellsOf: (row: Row) => Cell[];
/**
 * throws unless the
 *   track's instrument has such a value
 */
export type CheckChange = (name: string, value: unknown, place: string) => void;
import type { Cell } from './score.js';
import type { Row } from './score.js';
import type { Pattern } from './score.js';
