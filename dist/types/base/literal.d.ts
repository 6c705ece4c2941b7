/** An expression or a statement. */
export class Code {
    /**
     * @param {Tokens} tokens
     * @param {number} start
     */
    constructor(tokens: Tokens, start: number);
    /** The bracketed parts in it. @type {unknown[]} */
    parts: unknown[];
    /** If it is only a name, or `...` and a list: the data that it stands for. @type {unknown} */
    meaning: unknown;
    isSpread: boolean;
    /** If it is the parentheses of a call. @type {{ callee: string, values: unknown[] } | undefined} */
    call: {
        callee: string;
        values: unknown[];
    } | undefined;
    toString(): string;
    #private;
}
export class Parser {
    /** @param {string} text */
    constructor(text: string);
    /** What each list, object and call is assigned to. @type {Map<unknown, string>} */
    nameOf: Map<unknown, string>;
    /** Yields each outermost bracketed part of the text. */
    literals(): Generator<object, void, unknown>;
    #private;
}
import { Tokens } from './tokens.js';
