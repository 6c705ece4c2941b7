/**
 * These values and all the lists, objects and code in them, each once.
 * @param {unknown[]} values
 */
export function nestedIn(values: unknown[]): Set<unknown>;
/**
 * Offers the literals of a text in order of appearance, and looks no further into one that is taken.
 * @param {string} text
 * @param {(literal: Literal) => boolean} take
 * @returns {KilotoneError | undefined} the error that ended the search, if any
 */
export function searchText(text: string, take: (literal: Literal) => boolean): KilotoneError | undefined;
/**
 * `f(...list)`, `f(list)` and `f.apply(x, list)` all give the list itself, with f among its callees.
 */
export type Literal = {
    /**
     * a list or an object
     */
    value: any;
    /**
     * of the variable, property or function that it belongs to
     */
    name?: string | undefined;
    /**
     * the functions that receive it
     */
    callees: string[];
    /**
     * the list or object that it is in
     */
    holder?: object | undefined;
    /**
     * whether it is written as the arguments of a call
     */
    isArguments?: boolean | undefined;
};
import { KilotoneError } from './error.js';
