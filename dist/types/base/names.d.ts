export class Names {
    /** The variable, property or function that the current place belongs to. @type {string | undefined} */
    name: string | undefined;
    /** The name before `=`, just after that. @type {string | undefined} */
    variable: string | undefined;
    /** The function that a parenthesis here would call. Of `f.apply` and `f.call`, it is f. */
    get callee(): string | undefined;
    /** Whether the first argument of that call would be its `this`. */
    get isIndirect(): boolean;
    /**
     * @param {string} token
     * @param {string} next
     */
    pass(token: string, next: string): void;
    #private;
}
