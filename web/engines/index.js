// The registry of the engines' panels and presets.

import { ENGINES } from '../../js/engines/index.js';
import { jagex } from './jagex/index.js';
import { opl2 } from './opl2/index.js';
import { sonant } from './sonant/index.js';
import { synthdef } from './synthdef/index.js';

/**
 * @import { Piece } from '../../js/index.js'
 * @import { Form } from '../widgets/form.js'
 *
 * @typedef {object} EngineView
 * @property {string} name as in js/engines/
 * @property {(form: Form) => HTMLElement[]} panel the controls of an instrument
 * @property {Record<string, unknown>} presets by name; a new track starts with the first
 * @property {(form: Form) => HTMLElement} [effectPanel] the controls of a track's effect
 * @property {Record<string, string>} [formats] what Export calls its extensions
 * @property {(instrument: any) => string[] | Promise<string[]>} [settable] the names that commands can set
 * @property {PieceControls} [pieceControls] settings of a piece that only plays
 *
 * @typedef {(piece: Piece, change: (source: object) => void) => HTMLElement | undefined} PieceControls
 *   nothing for a piece that has none. `change` takes what to load in its place
 */

/** In the order of the menus. @type {EngineView[]} */
export const ENGINE_VIEWS = [sonant, opl2, jagex, synthdef];

export const ENGINE_NAMES = Object.fromEntries(ENGINES.map(({ name, label }) => [name, label]));
