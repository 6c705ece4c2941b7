/** The values that a whole script shares, each with the engine that it is for. */
export class Definitions {
    add(name: string, source: string, engine?: string): string;
    /** Each piece of code has the short names to itself, so that its letters are the usual ones.
     * @param {string} source */
    shorten(source: string): string;
    /** To go after a `let`. */
    write(): string;
    #private;
}
