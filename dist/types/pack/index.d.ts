/** @param {PackOptions} options */
export function checkScriptOptions({ target, name, stream, seamless }: PackOptions): void;
/**
 * Among several pieces, `seamless` is for those that have a loop: a game's effects stay as they are.
 * @param {Item} item
 * @param {PackOptions} options
 * @param {number} count of all the items
 * @returns {Promise<Plan & { label: string }>}
 */
export function planItem({ piece, label, options: own }: Item, options: PackOptions, count: number): Promise<Plan & {
    label: string;
}>;
/**
 * @param {(Plan & { label: string })[]} plans
 * @param {ScriptOptions} options that have been checked
 * @returns {Promise<Omit<Packed, 'warnings'>>}
 */
export function packPlans(plans: (Plan & {
    label: string;
})[], options: ScriptOptions): Promise<Omit<Packed, "warnings">>;
/**
 * Writes a script that defines `song(audioContext, index = 0)`. That renders one of the pieces, and
 * returns an AudioBuffer or a promise of one; with `stream`, a node.
 * @param {Source | Source[]} sources
 * @param {PackOptions} [options] those of `render` apply to each piece
 * @returns {Promise<Packed>}
 */
export function pack(sources: Source | Source[], options?: PackOptions): Promise<Packed>;
export function soundsOf(items: Item[], { rate, stream, vary }: PackOptions): Item[];
export type ScriptOptions = {
    /**
     * the default is 'js' if that can hold all the pieces
     */
    target?: "js" | "wasm" | undefined;
    /**
     * of the function that the script defines: 'song'
     */
    name?: string | undefined;
    /**
     * makes it an ES module, which exports the function, and the index of
     * each piece that has a name
     */
    module?: boolean | undefined;
    /**
     * packs every piece of each source
     */
    all?: boolean | undefined;
    /**
     * makes the function return a node that starts at once, and loops
     */
    stream?: boolean | undefined;
    /**
     * makes it return a promise where it would return a buffer, so that a
     * long Sonant song can be made in slices
     */
    sliced?: boolean | undefined;
    /**
     * gives up speed for bytes; the function returns a promise
     */
    smallest?: boolean | undefined;
    /**
     * gives a ZzFX effect a new pitch at each call, by its `randomness`
     */
    vary?: boolean | undefined;
    /**
     * stops the work, which for 'wasm' takes as long as a render
     */
    signal?: AbortSignal | undefined;
};
export type PackOptions = ScriptOptions & Omit<Options, "input" | "voices">;
export type Packed = {
    /**
     * in ASCII, so that its length is its size
     */
    code: string;
    target: "js" | "wasm";
    /**
     * why the target is 'wasm', if none was asked for
     */
    fallback?: string | undefined;
    /**
     * what the script's function does
     */
    returns: "buffer" | "promise" | "node";
    /**
     * about what it adds to a zip
     */
    deflatedBytes: number;
    /**
     * where those go
     */
    breakdown: Breakdown;
    /**
     * of the pieces, by index, as a module exports them
     */
    names: (string | undefined)[];
    warnings: string[];
};
/**
 * a piece, with what messages
 * call it
 */
export type Item = {
    piece: Piece;
    label: string;
    options?: PackOptions;
};
import type { Plan } from './plan.js';
import type { Source } from '../api/load.js';
import type { Options } from '../core/options.js';
import type { Breakdown } from './breakdown.js';
import type { Piece } from '../engines/engine.js';
