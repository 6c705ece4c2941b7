/** The terms of some uses, and what moves in them. @param {Moving[]} all */
export function survey(all: Moving[]): {
    rows: Row[];
    motion: Motion;
    terms: Record<string, Term>;
};
/**
 * @param {Sound[]} uses all of one routine
 * @param {Pick<Tools, 'share' | 'isSmallest'>} tools
 * @returns {Written}
 */
export function writeRoutine(uses: Sound[], tools: Pick<Tools, "share" | "isSmallest">): Written;
/**
 * Statements that leave a frame's output in two places, with `cursor++` or the like in each.
 * @param {Written} written
 * @param {string[]} places
 */
export function writeFrame({ step, output, motion }: Written, places: string[]): string;
/** A generator of blocks, which ends with the sound. @param {Written} written */
export function writeSource(written: Written): string;
/** A generator that changes the blocks of another. @param {Written} written */
export function writeStage(written: Written): string;
export function parametersOf({ columns, motion }: {
    columns: string[];
    motion: Motion;
}): string[];
export function argumentsOf({ columns, motion }: {
    columns: string[];
    motion: Motion;
}, moving: Moving): (Term | undefined)[];
export function setupOf({ setup, motion }: Written): string;
export type Written = Code & {
    columns: string[];
    motion: Motion;
};
import type { Moving } from './moments.js';
import type { Row } from '../../base/code-table.js';
import type { Motion } from './moments.js';
import type { Term } from '../../base/code.js';
import type { Sound } from './graph.js';
import type { Tools } from '../../engines/generator.js';
import type { Code } from '../../engines/generator.js';
