// The registry of the engines' panels and presets.

import { ENGINES } from '../../js/engines/index.js';
import { jagex } from './jagex/index.js';
import { opl2 } from './opl2/index.js';
import { sonant } from './sonant/index.js';
import { soundbox } from './soundbox/index.js';
import { synthdef } from './synthdef/index.js';
import { zzfx } from './zzfx/index.js';

/**
 * @import { Piece } from '../../js/index.js'
 * @import { Dice } from '../model/dice.js'
 * @import { Form } from '../widgets/form.js'
 *
 * @typedef {object} EngineView
 * @property {string} name as in js/engines/
 * @property {(form: Form) => HTMLElement[]} panel the controls of an instrument
 * @property {Presets} presets choosing the engine gives the first
 * @property {Generators} [generators] of new sound effects
 * @property {RegExp} [mutable] the paths, joined by dots, of the values that Mutate varies. If it
 *   matches "note", so does the effect's note
 * @property {(instrument: any, gain: number) => unknown} [amplified] a copy at another level
 * @property {(form: Form) => HTMLElement} [effectPanel] the controls of a track's effect
 * @property {Record<string, string>} [formats] what Export calls its extensions
 * @property {(instrument: any) => string[] | Promise<string[]>} [settable] the names that commands can set
 * @property {PieceControls} [pieceControls] settings of a piece that only plays
 *
 * @typedef {Record<string, Record<string, unknown>>} Presets by family, and then by name
 * @typedef {Record<import('./sounds.js').SoundSort, (dice: Dice) => object>} Generators
 *
 * @typedef {(piece: Piece, change: (source: object) => void) => HTMLElement | undefined} PieceControls
 *   nothing for a piece that has none. `change` takes what to load in its place
 */

/** In the order of the menus. @type {EngineView[]} */
export const ENGINE_VIEWS = [sonant, soundbox, zzfx, opl2, jagex, synthdef];

/** A kit has none. @param {string} engine */
export const viewOf = (engine) => ENGINE_VIEWS.find(({ name }) => name === engine);

/** @type {Record<string, string>} */
export const ENGINE_NAMES = {
  ...Object.fromEntries(ENGINES.map(({ name, label }) => [name, label])),
  kit: 'Kit',
};
