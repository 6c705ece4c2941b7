export class Tokens {
    /** @param {string} text */
    constructor(text: string);
    /** For the parser: how many it has made. */
    valueCount: number;
    /** The current token, or '' at the end. */
    token: string;
    start: number;
    text: string;
    /** Returns the current token and moves on. */
    next(): string;
    /** Moves on if the current token is this one. @param {string} token */
    skip(token: string): boolean;
    /** @param {number} offset */
    placeOf(offset: number): string;
    #private;
}
