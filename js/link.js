import { load } from './load.js';
import { toPlSynthFragment } from './song/pl-synth.js';

/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {{ plSynth?: boolean }} [_options]
 */
export async function toLink(source, _options = {}) {
  return toPlSynthFragment(await load(source));
}
