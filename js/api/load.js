// From whatever people have to a checked piece.

import { KilotoneError } from '../base/error.js';
import { checkInCore } from '../core/full.js';
import { checkSong } from '../engines/index.js';
import { findPieces } from './find.js';
import { checkLoneInstrument } from './instrument.js';
import { kindOf } from './kinds.js';

/**
 * @import { LoadOptions } from '../core/options.js'
 * @import { Draft, Piece } from '../engines/engine.js'
 */

/** @typedef {string | URL | Uint8Array | ArrayBuffer | Blob | Piece | readonly unknown[] | object} Source */

/** The pieces that have been checked. @type {WeakSet<object>} */
const loaded = new WeakSet();

/**
 * @param {Draft} draft
 * @returns {Piece}
 */
function checkDraft(draft) {
  const warnings = [...(draft.warnings ?? [])];
  if (draft.kind === 'song')
    return { kind: 'song', song: checkSong(draft.song, warnings), warnings };
  return draft.kind === 'instrument'
    ? checkLoneInstrument(draft, warnings)
    : { ...draft, warnings };
}

/**
 * Reads and checks anything that kilotone plays. A piece that it has returned is returned as it is.
 * @param {Source} source text, a link, the bytes of a file, or a song as an array or object
 * @param {LoadOptions & { name?: string }} [options] `name` is the file's: a hint, and the start of
 *   error messages
 * @returns {Promise<Piece>}
 */
export async function load(source, options = {}) {
  if (loaded.has(/** @type {object} */ (source))) return /** @type {Piece} */ (source);
  const hint = String(
    options.name ?? (source instanceof Blob && 'name' in source ? source.name : ''),
  );
  try {
    const found = await findPieces(source, hint, options);
    const isArchive = 'entries' in found;
    const piece = checkDraft(isArchive ? await (found.usual ?? found.entries[0]).read() : found);
    if (
      isArchive &&
      found.entries.filter((one) => Object(one).rank === Object(found.usual).rank).length > 1
    )
      piece.warnings.push(`it holds more than one ${piece.kind}, and only the first is used`);
    piece.warnings.push(...(await checkInCore(await kindOf(piece).job(piece, {}))));
    loaded.add(piece);
    return piece;
  } catch (error) {
    if (error instanceof KilotoneError && hint) error.message = `${hint}: ${error.message}`;
    throw error;
  }
}
