export const ONCE: number;
export const EACH_BLOCK: number;
export const EACH_FRAME: number;
export const BLOCK: 64;
export const RAMPS_PHASE: 0;
/** The precedence of each, and its meaning. @type {Record<string, [number, (...args: number[]) => any]>} */
export const OPERATORS: Record<string, [number, (...args: number[]) => any]>;
export function isKnown(value: unknown): value is number;
export function rateOf(value: Value): number;
export function split(value: Value, op: string): [Value, number] | undefined;
export class Graph {
    /** Numbers that need more digits than a float has. @type {Set<Value>} */
    precise: Set<Value>;
    /**
     * A node like no other.
     * @param {string} op
     * @param {Value[]} args
     * @param {number} rate
     * @param {Partial<Node>} [more]
     */
    add(op: string, args: Value[], rate: number, more?: Partial<Node>): Node;
    /** @type {(rate: number, initial: Value, phase?: number) => Node} */
    variable: (rate: number, initial: Value, phase?: number) => Node;
    /**
     * Gives a variable its next value, and returns that.
     * @type {(to: Node, value: Value, rate?: number, phase?: number) => Node}
     */
    write: (to: Node, value: Value, rate?: number, phase?: number) => Node;
    /** @type {(value: Value, rate: number) => Value} */
    hold: (value: Value, rate: number) => Value;
    /** @type {(op: string, ...args: Value[]) => Value} */
    apply: (op: string, ...args: Value[]) => Value;
    #private;
}
export type Value = number | Node;
export type Node = {
    /**
     * an operator, a function of Math, or one of these: `read` of a variable,
     * `write` to it, `hold` (its argument, at another rate), `array`, `load`, `store` and `call`
     */
    op: string;
    args: Value[];
    rate: number;
    /**
     * of a frame's code, in which it is worked out
     */
    phase: number;
    /**
     * rises in the order of evaluation
     */
    id: number;
    /**
     * of the variable that it reads or writes
     */
    name?: string | undefined;
    /**
     * of a variable that the code declares
     */
    initial?: Value | undefined;
    /**
     * what changes it, if it is a variable or an array
     */
    writes: Node[];
    /**
     * whether the framework assigns to it during the sound
     */
    moves?: boolean | undefined;
};
