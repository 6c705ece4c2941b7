/** @param {Plan} plan */
export function fillWaves({ terms, valuesOf }: Plan): string;
/**
 * Fills `samples` with a note, from its end to its start as Sonant does.
 * @param {Plan} plan
 */
export function noteLoop(plan: Plan): string;
/**
 * Adds `samples` to `mono`. With note-offs, the note fades once it has been `held`.
 * @param {Plan} plan
 */
export function addLoop({ terms: { noteFrames, release }, hasNoteOffs }: Plan): string;
/**
 * Pans `mono` and adds it to the output. The echo is one ring, which the left side enters. After one
 * delay the right side reads that place and takes it over, and after two the left side reads it.
 * @param {Plan} plan
 */
export function mixLoop(plan: Plan): string;
export function echoLength(plan: Plan): number;
import type { Plan } from './plan.js';
