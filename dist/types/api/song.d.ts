/**
 * @import { Form, Kind } from '../engines/engine.js'
 * @import { SongPiece } from '../song/piece.js'
 */
/** Programs are full of pairs such as `[0, []]`. @type {Form} */
export const emptySongForm: Form;
/** @type {Form} */
export const songForm: Form;
/** @type {Kind<SongPiece>} */
export const songKind: Kind<SongPiece>;
import type { Form } from '../engines/engine.js';
import type { SongPiece } from '../song/piece.js';
import type { Kind } from '../engines/engine.js';
