/** @type {Value[]} */
export const VALUES: Value[];
/** What the whole numbers of `shape` stand for. ZzFXM has all but the last. */
export const SHAPES: string[];
export type Value = {
    name: string;
    label: string;
    /**
     * what a hole stands for
     */
    usual: number;
    /**
     * of a slider. Published effects go far past both ends, and are accepted
     */
    least: number;
    most: number;
    step: number;
    /**
     * or ''
     */
    unit: string;
};
