/** The four waveforms at step `frame`; 0 for those that are not used. @param {NoteFeatures} features */
export function waveformsOf({ terms, valuesOf }: NoteFeatures): (string | 0)[];
/** What comes out of the filter. @param {Term[]} used the values of its setting */
export function filterOutput(used: Term[]): string | number;
/**
 * Fills `samples` with a note, from its end to its start as Sonant does.
 * @param {NoteFeatures} features
 */
export function noteLoop(features: NoteFeatures): string;
/**
 * Adds `samples` to `mono`. With note-offs, the note fades once it has been `held`.
 * @param {Features} features
 */
export function addLoop({ terms: { noteFrames, release }, hasNoteOffs, isStreamed }: Features): string;
/**
 * Pans `mono` and adds it to the output. The echo is one ring, which the left side enters. After one
 * delay the right side reads that place and takes it over, and after two the left side reads it.
 * @param {Features} features
 */
export function mixLoop(features: Features): string;
export const SHORTEST_FADE_FRAMES: 128;
export const NOISE_TAKES: 4;
/** @type {(phase: Term, form?: Term) => string} */
export const wave: (phase: Term, form?: Term) => string;
export function fillWaves(features: Features): string;
/** @type {(name: string, change: string, isUnstable: boolean) => string} */
export const integration: (name: string, change: string, isUnstable: boolean) => string;
export function echoLength(features: Features): number;
export type NoteFeatures = Pick<Features, "terms" | "valuesOf" | "isSequenced" | "hasUnstableFilter">;
import type { Term } from '../../../base/code.js';
import type { Features } from './features.js';
