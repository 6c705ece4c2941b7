/**
 * What can be done to a piece while it plays.
 * @param {Send} send
 * @param {import('./core.js').Job} job
 * @param {import('./options.js').Options} options
 * @param {(index: number) => unknown} [isSounding]
 * @returns {Voice & { start(controls?: Record<string, number>): Voice }}
 */
export function controlsFor(send: Send, { controls }: import("./core.js").Job, { voices }: import("./options.js").Options, isSounding?: (index: number) => unknown): Voice & {
    start(controls?: Record<string, number>): Voice;
};
/**
 * One sounding voice of a SynthDef.
 */
export type Voice = {
    set: (controls: Record<string, number>) => void;
    /**
     * sets its gate to 0
     */
    release: () => void;
};
/**
 * One sounding voice of a SynthDef.
 */
export type Send = (command: number, target: number, value: number) => unknown;
