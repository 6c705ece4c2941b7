/** @param {ScriptOptions} options */
export function checkScriptOptions({ target, name }: ScriptOptions): void;
/**
 * @param {Plan[]} plans
 * @param {ScriptOptions} options that have been checked
 * @returns {Promise<Packed>}
 */
export function packPlans(plans: Plan[], { target, name, module, signal }: ScriptOptions): Promise<Packed>;
/**
 * Writes a script that defines `song(audioContext, index = 0)`. That renders one of the pieces, and
 * returns an AudioBuffer (target 'js') or a promise of one ('wasm').
 * @param {Source | Source[]} sources
 * @param {PackOptions} [options] those of `render` apply to each piece
 * @returns {Promise<Packed>}
 */
export function pack(sources: Source | Source[], options?: PackOptions): Promise<Packed>;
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
     * makes it an ES module, which exports the function
     */
    module?: boolean | undefined;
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
     * about what it adds to a zip
     */
    deflatedBytes: number;
    warnings: string[];
};
import type { Plan } from './plan.js';
import type { Source } from '../load.js';
import type { Options } from '../options.js';
