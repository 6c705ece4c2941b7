// The packer: pieces and a player for just those, as one small script. See docs/games.md.

import { load, loadAll } from '../api/load.js';
import { wrongValue } from '../base/check.js';
import { KEPT_GLOBALS } from '../base/code.js';
import { KilotoneError } from '../base/error.js';
import { unwrapSound } from '../song/sound.js';
import { measureScript, unmarked } from './breakdown.js';
import { exportedNames, exportStatements } from './exports.js';
import { findLoop, planPiece } from './plan.js';
import { writePlayer } from './target.js';

/**
 * @import { Source } from '../api/load.js'
 * @import { Options } from '../core/options.js'
 * @import { Piece } from '../engines/engine.js'
 * @import { Breakdown } from './breakdown.js'
 * @import { Plan } from './plan.js'
 *
 * @typedef {object} ScriptOptions
 * @property {'js' | 'wasm'} [target] the default is 'js' if that can hold all the pieces
 * @property {string} [name] of the function that the script defines: 'song'
 * @property {boolean} [module] makes it an ES module, which exports the function, and the index of
 *   each piece that has a name
 * @property {boolean} [all] packs every piece of each source
 * @property {boolean} [stream] makes the function return a node that starts at once, and loops
 * @property {boolean} [sliced] makes it return a promise where it would return a buffer, so that a
 *   long Sonant song can be made in slices
 * @property {boolean} [smallest] gives up speed for bytes; the function returns a promise
 * @property {boolean} [vary] gives a ZzFX effect a new pitch at each call, by its `randomness`
 * @property {AbortSignal} [signal] stops the work, which for 'wasm' takes as long as a render
 *
 * @typedef {ScriptOptions & Omit<Options, 'input' | 'voices'>} PackOptions
 *
 * @typedef {object} Packed
 * @property {string} code in ASCII, so that its length is its size
 * @property {'js' | 'wasm'} target
 * @property {string} [fallback] why the target is 'wasm', if none was asked for
 * @property {'buffer' | 'promise' | 'node'} returns what the script's function does
 * @property {number} deflatedBytes about what it adds to a zip
 * @property {Breakdown} breakdown where those go
 * @property {(string | undefined)[]} names of the pieces, by index, as a module exports them
 * @property {string[]} warnings
 *
 * @typedef {{ piece: Piece, label: string, options?: PackOptions }} Item a piece, with what messages
 *   call it
 */

// Keywords, the globals that the players use, and those that a page cannot replace with a function.
const TAKEN_NAMES =
  `arguments await break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw true
  try typeof var void while with yield Infinity NaN undefined
  ${KEPT_GLOBALS}
  closed document history location name navigator status top window`.split(/\s+/);

/** @param {PackOptions} options */
export function checkScriptOptions({ target, name = 'song', stream, seamless }) {
  if (stream && seamless)
    throw new KilotoneError('option', 'stream loops by itself, so it cannot be seamless too');
  if (target !== undefined && target !== 'js' && target !== 'wasm') {
    throw wrongValue(target, 'target', 'js or wasm', 'option');
  }
  if (typeof name !== 'string' || !/^[a-z_$][\w$]*$/i.test(name) || TAKEN_NAMES.includes(name)) {
    throw wrongValue(name, 'name', 'an ASCII name that is free in JavaScript', 'option');
  }
}

/**
 * The named sounds of the songs. They come after all the inputs, which so keep their indices.
 * @param {Item[]} items
 * @param {PackOptions} options
 * @returns {Item[]}
 */
export const soundsOf = (items, { rate, stream, vary }) =>
  items.flatMap(({ piece, label }) =>
    Object.entries((piece.kind === 'song' && piece.song[2]?.sounds) || {}).map(([name, sound]) => {
      const { instrument, note, rowLen } = unwrapSound(sound);
      return {
        piece: { kind: 'instrument', instrument, note, rowLen, name, warnings: [] },
        label: label ? `${label}: ${name}` : name,
        options: { rate, stream, vary },
      };
    }),
  );

/**
 * Among several pieces, `seamless` is for those that have a loop: a game's effects stay as they are.
 * @param {Item} item
 * @param {PackOptions} options
 * @param {number} count of all the items
 * @returns {Promise<Plan & { label: string }>}
 */
export async function planItem({ piece, label, options: own }, options, count) {
  const seamless = options.seamless && (count < 2 || Boolean(await findLoop(piece, options)));
  return { ...(await planPiece(piece, own ?? { ...options, seamless })), label };
}

/**
 * @param {(Plan & { label: string })[]} plans
 * @param {ScriptOptions} options that have been checked
 * @returns {Promise<Omit<Packed, 'warnings'>>}
 */
export async function packPlans(plans, options) {
  const { name = 'song', module } = options;
  const { source, ...player } = await writePlayer(plans, options);
  const names = exportedNames(
    plans.map(({ piece }) => piece.name),
    name,
  );
  const script = module
    ? `export let ${name}=${source};export default ${name};${exportStatements(names, name)}\n`
    : `var ${name}=${source};\n`;
  return {
    code: unmarked(script),
    ...player,
    ...(await measureScript(script, plans.length)),
    names,
  };
}

/**
 * Runs work on one piece, so that its errors name that piece.
 * @template T
 * @param {string} label
 * @param {() => Promise<T>} work
 */
const about = (label, work) =>
  work().catch((error) => {
    if (label && error instanceof KilotoneError) error.message = `${label}: ${error.message}`;
    throw error;
  });

/** A song and an instrument are arrays too, but start with a number or a hole. @param {any} value */
const isList = (value) =>
  Array.isArray(value) &&
  (!value.length || typeof value[0] === 'string' || value[0] === Object(value[0]));

/**
 * Writes a script that defines `song(audioContext, index = 0)`. That renders one of the pieces, and
 * returns an AudioBuffer or a promise of one; with `stream`, a node.
 * @param {Source | Source[]} sources
 * @param {PackOptions} [options] those of `render` apply to each piece
 * @returns {Promise<Packed>}
 */
export async function pack(sources, options = {}) {
  checkScriptOptions(options);
  const unpackable = ['input', 'voices'].find((name) => /** @type {any} */ (options)[name]);
  if (unpackable) throw new KilotoneError('option', `a packed file has no ${unpackable}`);
  const list = /** @type {Source[]} */ (isList(sources) ? sources : [sources]);
  if (!list.length) throw new KilotoneError('empty', 'there is nothing to pack');

  /** @type {(Item & { warnings?: string[] })[]} */
  const items = [];
  const reading = { ...options, name: undefined };
  for (const [i, source] of list.entries()) {
    const label = list.length > 1 ? `piece ${i + 1}` : '';
    const pieces = await about(label, async () =>
      options.all ? loadAll(source, reading) : [await load(source, reading)],
    );
    for (const piece of pieces) {
      const warnings = piece === source ? [] : piece.warnings;
      items.push({ piece, label: options.all ? `${piece.name}` : label, warnings });
    }
  }
  if (!options.all) items.push(...soundsOf(items, options));

  const plans = [];
  const warnings = [];
  for (const item of items) {
    const { label } = item;
    const plan = await about(label, () => planItem(item, options, items.length));
    plans.push(plan);
    for (const warning of [...(item.warnings ?? []), ...plan.warnings])
      warnings.push(label ? `${label}: ${warning}` : warning);
  }
  return { ...(await packPlans(plans, options)), warnings };
}
