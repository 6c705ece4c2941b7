/**
 * @param {Graph} graph
 * @param {string} source statements, with semicolons between them
 * @param {Scope} scope
 * @returns {Record<string, Value>} what it assigned, and as `result` its last statement's value
 */
export function evaluate({ apply }: Graph, source: string, { get, functions, settle }: Scope): Record<string, Value>;
export type Scope = {
    /**
     * gives what the formula has not assigned yet
     */
    get: (name: string) => Value;
    functions: Record<string, (...args: any[]) => Value>;
    /**
     * is told of the last assignment to
     * each name, and gives what the name then stands for
     */
    settle?: ((name: string, value: Value) => Value) | undefined;
};
import type { Graph } from './graph.js';
import type { Value } from './graph.js';
