/**
 * Yields each outermost bracketed part of the text.
 * @param {string} text
 */
export function parseLiterals(text: string): Generator<unknown[] | {
    [k: string]: unknown;
} | Code, void, unknown>;
/** An expression or a statement. */
export class Code {
    /**
     * @param {Tokens} tokens
     * @param {number} start
     */
    constructor(tokens: Tokens, start: number);
    /** The bracketed parts in it. @type {unknown[]} */
    parts: unknown[];
    toString(): string;
    #private;
}
import { Tokens } from './tokens.js';
