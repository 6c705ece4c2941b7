// A SuperCollider SynthDef file.

import { checkInteger } from '../check.js';
import { KIND_SYNTHDEF, SET_CONTROL, SET_DEF, SET_VARIANT, SET_VOICES } from '../core/abi.js';
import { KilotoneError } from '../error.js';
import { checkControlValues, findNamed, namedValues, readDefs } from '../synthdef/defs.js';
import { inputChannels } from '../synthdef/input.js';

/**
 * @import { Def } from '../synthdef/defs.js'
 * @import { FilePiece, Kind } from './kind.js'
 */

const SIGNATURE = 'SCgf';
const LONGEST_SECONDS = 30;
const MAX_VOICES = 1024;

/**
 * @param {Def} def
 * @param {unknown} set
 */
function controlSettings(def, set) {
  return checkControlValues(set, 'set', 'option').flatMap(([name, values]) => {
    const { slot, length } = findNamed(def.controls, name, `def ${def.name}`, 'control');
    if (values.length > length) {
      const cause = `takes ${length} value${length > 1 ? 's' : ''}, not ${values.length}`;
      throw new KilotoneError('option', `control ${name} ${cause}`);
    }
    return values.flatMap((value, i) => [SET_CONTROL + slot + i, value]);
  });
}

/** @type {Kind<FilePiece>} */
export const synthdefKind = {
  name: 'synthdef',
  extensions: ['.scsyndef'],
  options: ['set', 'def', 'variant', 'voices', 'input'],

  recognise({ bytes }) {
    const isOurs = String.fromCharCode(...bytes.subarray(0, 4)) === SIGNATURE;
    return isOurs ? { kind: 'synthdef', bytes, warnings: [] } : undefined;
  },

  // So that a damaged file is refused for what it is.
  guess: ({ bytes, extension }) =>
    extension === '.scsyndef' ? { kind: 'synthdef', bytes, warnings: [] } : undefined,

  async job({ bytes }, { def: name, variant, set = {}, voices, input }) {
    const { defs } = await readDefs(bytes);
    const def = name === undefined ? defs[0] : findNamed(defs, name, 'the file', 'def');
    const settings = [SET_DEF, defs.indexOf(def), ...controlSettings(def, set)];
    if (variant !== undefined) {
      const found = findNamed(def.variants, variant, `def ${def.name}`, 'variant');
      settings.push(SET_VARIANT, def.variants.indexOf(found));
    }
    if (voices !== undefined) {
      settings.push(SET_VOICES, checkInteger(voices, 'voices', 1, MAX_VOICES, 'option'));
    }
    return {
      kind: KIND_SYNTHDEF,
      data: bytes,
      settings,
      controls: Object.fromEntries(def.controls.map(({ name, slot }) => [name, slot])),
      longest: LONGEST_SECONDS,
      ...(input && { input: inputChannels(input) }),
    };
  },

  async describe({ bytes }) {
    const { version, defs } = await readDefs(bytes);
    return {
      version,
      defs: defs.map((def) => ({
        name: def.name,
        controls: namedValues(def, def.defaults),
        variants: def.variants.map(({ name }) => name),
        units: def.units.length,
        ugens: [...new Set(def.units)].sort(),
      })),
    };
  },

  writers: {
    '.scsyndef': ({ bytes }) => bytes.slice(),
  },
};
