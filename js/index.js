// The entry `kilotone`: every engine and every format. See docs/library.md.

export { convert, info } from './api/convert.js';
export { toLink } from './api/link.js';
export { load, loadAll } from './api/load.js';
export { render, stream } from './api/render.js';
export { KilotoneError } from './base/error.js';
export { toWav } from './base/wav.js';
export { synthdefControls, synthdefInstrument } from './engines/synthdef/instrument.js';
export { pack } from './pack/index.js';
export { createPlayer, renderBuffer } from './player/index.js';

/**
 * @typedef {import('./engines/engine.js').Piece} Piece
 * @typedef {import('./api/load.js').Source} Source
 * @typedef {import('./core/options.js').LoadOptions} LoadOptions
 * @typedef {import('./core/options.js').Options} Options
 * @typedef {Awaited<ReturnType<typeof import('./player/index.js').createPlayer>>} Player
 * @typedef {Awaited<ReturnType<Player['playEffect']>>} Effect
 * @typedef {import('./base/error.js').ErrorCode} ErrorCode
 * @typedef {import('./player/events.js').PlayerEvents} PlayerEvents
 * @typedef {import('./player/player.js').PlayerOptions} PlayerOptions
 * @typedef {import('./player/cue.js').PlayOptions} PlayOptions
 * @typedef {import('./base/wav.js').SampleFormat} SampleFormat
 * @typedef {import('./pack/index.js').PackOptions} PackOptions
 * @typedef {import('./pack/index.js').Packed} Packed
 * @typedef {import('./core/reader.js').Audio} Audio
 * @typedef {import('./api/render.js').LiveReader} Reader
 * @typedef {import('./song/score.js').Song} Song
 */
