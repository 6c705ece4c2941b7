/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {{ plSynth?: boolean }} [options] `plSynth` for a link that pl_synth's tracker opens
 * @returns {Promise<string>}
 */
export function toLink(source: import("./load.js").Source, { plSynth }?: {
    plSynth?: boolean;
}): Promise<string>;
