export function patchOf(values: Record<string, unknown>): Patch;
export function listOf(patch: Patch): number[];
export function noteFrames({ attack, sustain, release }: Patch): number;
/** @type {import('../../song/instruments.js').InstrumentType} */
export const instrument: import("../../song/instruments.js").InstrumentType;
export type Patch = {
    engine: "soundbox";
    [name: string]: any;
};
