/** @param {number} value */
export function literal(value: number): string;
/** @param {Term[]} terms */
export function sum(...terms: Term[]): string | number;
/** @param {Term[]} terms none of them a sum, unless it is in parentheses */
export function product(...terms: Term[]): Term;
/**
 * @param {Term} condition
 * @param {Term} ifSo
 * @param {Term} ifNot
 */
export function choice(condition: Term, ifSo: Term, ifNot: Term): Term;
/**
 * Picks a term by a whole number, and holds only those that are ever picked.
 * @param {Term} rank
 * @param {number[]} ranks that it may have
 * @param {Term[]} terms for every rank
 * @returns {Term}
 */
export function byRank(rank: Term, ranks: number[], terms: Term[]): Term;
/**
 * A string literal in ASCII that can neither end a script tag nor open one.
 * @param {string} text
 */
export function stringLiteral(text: string): string;
/** The variables in some code, the most used first. @param {string} source */
export function namesIn(source: string): string[];
/**
 * Gives each variable one letter, and drops the spaces. Strings must be in double quotes.
 * @param {string} source
 * @param {string[]} [shared] variables that get the same letters in any code with the same list
 */
export function shorten(source: string, shared?: string[]): string;
/** The globals that generated code may use. */
export const KEPT_GLOBALS: "Array BigInt Date Infinity Math NaN Promise WebAssembly setTimeout\n  Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint16Array Uint32Array";
export function write(term: Term): string;
export function code(texts: TemplateStringsArray, ...terms: (Term | false)[]): string;
export function grouped(term: Term): Term;
/** The variables that some code declares. */
export class Locals {
    /** @param {string[]} declarations */
    constructor(...declarations: string[]);
    declarations: string[];
    /** @param {string[]} declarations */
    declare(...declarations: string[]): void;
    add(name: string, value: Term): Term;
    write(): string;
}
/** For code without strings. @type {(source: string, names: Map<string, string>) => string} */
export const renamed: (source: string, names: Map<string, string>) => string;
/**
 * an expression, or a value that is known already
 */
export type Term = string | number;
