import { KilotoneError } from '../base/error.js';
import { LINK_WRITERS, LISTEN } from '../link/find.js';
import { packPiece } from '../link/pieces.js';
import { load } from './load.js';

/**
 * The part of a link that follows '#'. `load` takes it back.
 * @param {import('./load.js').Source} source
 * @param {import('../core/options.js').LoadOptions & { listen?: boolean, plSynth?: boolean,
 *   soundbox?: boolean }} [options] `listen` for a link that opens the listening page; `plSynth` for
 *   one that pl_synth's tracker opens; `soundbox` for what follows '?data=' in one of SoundBox's
 * @returns {Promise<string>}
 */
export async function toLink(source, options = {}) {
  const piece = await load(source, options);
  const foreign = LINK_WRITERS.find(({ option }) => Object(options)[option]);
  if (foreign && options.listen)
    throw new KilotoneError('option', `${foreign.name}'s tracker has no listening page`);
  if (foreign) return foreign.pack(piece);
  return (options.listen ? LISTEN : '') + (await packPiece(piece));
}
