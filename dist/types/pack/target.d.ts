/**
 * @param {(Plan & { label: string })[]} plans
 * @param {ScriptOptions} options
 * @returns {Promise<Player & { target: 'js' | 'wasm', fallback?: string }>}
 */
export function writePlayer(plans: (Plan & {
    label: string;
})[], options: ScriptOptions): Promise<Player & {
    target: "js" | "wasm";
    fallback?: string;
}>;
import type { Plan } from './plan.js';
import type { ScriptOptions } from './index.js';
import type { Player } from './breakdown.js';
