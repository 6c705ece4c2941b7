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
/** The variables in some code, the most used first. @param {string} source */
export function namesIn(source: string): string[];
/**
 * Gives each variable one letter, and drops the spaces. The code must not hold a string.
 * @param {string} source
 */
export function shorten(source: string): string;
export function write(term: Term): string;
export function code(texts: TemplateStringsArray, ...terms: (Term | false)[]): string;
export function grouped(term: Term): Term;
/**
 * an expression, or a value that is known already
 */
export type Term = string | number;
