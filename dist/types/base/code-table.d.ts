/**
 * For each name, its one number or else the name. One that matters nowhere is 0.
 * @param {Row[]} rows
 * @returns {Record<string, Term>}
 */
export function termsOf(rows: Row[], names?: string[]): Record<string, Term>;
/**
 * The terms that are variables, and that some code mentions.
 * @param {Record<string, Term>} terms
 * @param {string} source
 */
export function columnsIn(terms: Record<string, Term>, source: string): string[];
/**
 * What code that was written with `termsOf(rows)` needs of the rows.
 * @param {Row[]} rows
 * @param {string} source
 */
export function tableOf(rows: Row[], source: string): {
    columns: string[];
    cells: string[][];
};
export function valuesIn<R extends Row>(rows: R[], name: string): NonNullable<R[string]>[];
export function termOf(value: Row[string]): Term | undefined;
/** @type {(row: Row, columns: string[]) => string[]} */
export const cellsOf: (row: Row, columns: string[]) => string[];
/**
 * a text is an expression, and a
 *   function gives one once the code is written; undefined where any value will do
 */
export type Row = Record<string, Term | (() => Term) | undefined>;
import type { Term } from './code.js';
