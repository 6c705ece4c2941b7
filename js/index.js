// The entry `kilotone`: every engine and every format. See docs/library.md.

export { convert, info } from './convert.js';
export { KilotoneError } from './error.js';
export { toWav } from './formats/wav.js';
export { toLink } from './link.js';
export { load } from './load.js';
export { pack } from './pack/index.js';
export { createPlayer, renderBuffer } from './play.js';
export { render, stream } from './render.js';
export { synthdefControls, synthdefInstrument } from './synthdef/instrument.js';

/**
 * @typedef {import('./kinds/kind.js').Piece} Piece
 * @typedef {import('./load.js').Source} Source
 * @typedef {import('./options.js').Options} Options
 * @typedef {Awaited<ReturnType<typeof import('./play.js').createPlayer>>} Player
 * @typedef {import('./pack/index.js').PackOptions} PackOptions
 * @typedef {import('./pack/index.js').Packed} Packed
 * @typedef {import('./reader.js').Audio} Audio
 * @typedef {import('./render.js').LiveReader} Reader
 * @typedef {import('./song/score.js').Song} Song
 */
