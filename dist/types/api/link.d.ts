/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {import('../core/options.js').LoadOptions & { listen?: boolean, plSynth?: boolean,
 *   soundbox?: boolean }} [options] `listen` for a link that opens the listening page; `plSynth` for
 *   one that pl_synth's tracker opens; `soundbox` for what follows '?data=' in one of SoundBox's
 * @returns {Promise<string>}
 */
export function toLink(source: import("./load.js").Source, options?: import("../core/options.js").LoadOptions & {
    listen?: boolean;
    plSynth?: boolean;
    soundbox?: boolean;
}): Promise<string>;
