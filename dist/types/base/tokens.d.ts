/** @param {string} token */
export function numberIn(token: string): number;
/** @param {string} token */
export function stringIn(token: string): string;
export function isString(token: string): boolean;
export function isNumber(token: string): boolean;
export function isName(token: string): boolean;
export class Tokens {
    /**
     * @param {string} text
     * @param {(token: string, next: string) => void} onToken is told of each one that is passed
     */
    constructor(text: string, onToken: (token: string, next: string) => void);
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
