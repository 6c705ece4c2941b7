// The packer: pieces and a player for just those, as one small script. See docs/games.md.

import { load, loadAll } from '../api/load.js';
import { wrongValue } from '../base/check.js';
import { code, shorten } from '../base/code.js';
import { compress } from '../base/compression.js';
import { KilotoneError } from '../base/error.js';
import { exportedNames, exportStatements } from './exports.js';
import { planPiece, sharedPacker } from './plan.js';
import { generateWasm } from './wasm/index.js';

/**
 * @import { Source } from '../api/load.js'
 * @import { Options } from '../core/options.js'
 * @import { Plan } from './plan.js'
 *
 * @typedef {object} ScriptOptions
 * @property {'js' | 'wasm'} [target] the default is 'js' if that can hold all the pieces
 * @property {string} [name] of the function that the script defines: 'song'
 * @property {boolean} [module] makes it an ES module, which exports the function, and the index of
 *   each piece that has a name
 * @property {boolean} [all] packs every piece of each source
 * @property {AbortSignal} [signal] stops the work, which for 'wasm' takes as long as a render
 *
 * @typedef {ScriptOptions & Omit<Options, 'input' | 'voices'>} PackOptions
 *
 * @typedef {object} Packed
 * @property {string} code in ASCII, so that its length is its size
 * @property {'js' | 'wasm'} target
 * @property {number} deflatedBytes about what it adds to a zip
 * @property {(string | undefined)[]} names of the pieces, by index, as a module exports them
 * @property {string[]} warnings
 */

// The header and the checksum that 'deflate' has and a file in a zip has not.
const ZLIB_WRAPPER_BYTES = 6;

// Keywords, the globals that the players use, and those that a page cannot replace with a function.
const TAKEN_NAMES =
  `arguments await break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw true
  try typeof var void while with yield Infinity NaN undefined
  Float32Array Math Uint8Array WebAssembly
  closed document history location name navigator status top window`.split(/\s+/);

/** @param {ScriptOptions} options */
export function checkScriptOptions({ target, name = 'song' }) {
  if (target !== undefined && target !== 'js' && target !== 'wasm') {
    throw wrongValue(target, 'target', 'js or wasm', 'option');
  }
  if (typeof name !== 'string' || !/^[a-z_$][\w$]*$/i.test(name) || TAKEN_NAMES.includes(name)) {
    throw wrongValue(name, 'name', 'an ASCII name that is free in JavaScript', 'option');
  }
}

/**
 * @param {string} player
 * @param {Plan[]} plans
 */
function withLength(player, plans) {
  if (!plans.some(({ resized }) => resized)) return player;
  // `seconds` gives them all one length.
  const [{ length, rate }] = plans;
  const resizer = code`player => (context, index) => {
    let whole = player(context, index), buffer = context.createBuffer(2, ${length}, ${rate});
    for (let channel of [0, 1])
      buffer.getChannelData(channel).set(whole.getChannelData(channel).subarray(0, ${length}));
    return buffer
  }`;
  return `(${shorten(resizer)})(${player})`;
}

/**
 * @param {Plan[]} plans
 * @param {ScriptOptions} options that have been checked
 * @returns {Promise<Packed>}
 */
export async function packPlans(plans, { target, name = 'song', module, signal }) {
  signal?.throwIfAborted();
  const own = sharedPacker(plans);
  target ??= own ? 'js' : 'wasm';
  const player =
    own && target === 'js'
      ? withLength(own.packer.writeJs(own.pieces), plans)
      : await generateWasm(plans, signal);
  const names = exportedNames(
    plans.map((plan) => plan.name),
    name,
  );
  const script = module
    ? `export let ${name}=${player};export default ${name};${exportStatements(names, name)}\n`
    : `var ${name}=${player};\n`;
  const deflatedBytes = (await compress(script, 'deflate')).length - ZLIB_WRAPPER_BYTES;
  return {
    code: script,
    target,
    deflatedBytes,
    names,
    warnings: plans.flatMap((plan) => plan.warnings),
  };
}

/** A song and an instrument are arrays too, but start with a number or a hole. @param {any} value */
const isList = (value) =>
  Array.isArray(value) &&
  (!value.length || typeof value[0] === 'string' || value[0] === Object(value[0]));

/**
 * Writes a script that defines `song(audioContext, index = 0)`. That renders one of the pieces, and
 * returns an AudioBuffer (target 'js') or a promise of one ('wasm').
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
  const plans = [];
  for (const [i, source] of list.entries()) {
    let place = list.length > 1 ? `piece ${i + 1}: ` : '';
    try {
      const reading = { ...options, name: undefined };
      for (const piece of options.all
        ? await loadAll(source, reading)
        : [await load(source, reading)]) {
        if (options.all) place = `${piece.name}: `;
        const plan = await planPiece(piece, options, options.target);
        const warnings = [...(piece === source ? [] : piece.warnings), ...plan.warnings];
        plans.push({ ...plan, warnings: warnings.map((warning) => place + warning) });
      }
    } catch (error) {
      if (error instanceof KilotoneError) error.message = place + error.message;
      throw error;
    }
  }
  return packPlans(plans, options);
}
