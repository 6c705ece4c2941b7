// Turns a SynthDef file and the options that it is played with into a job for the core.

import { checkInteger } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import {
  GET_MISSING_BUFFER,
  KIND_SYNTHDEF,
  SET_CONTROL,
  SET_DEF,
  SET_VARIANT,
  SET_VOICES,
} from '../../core/abi.js';
import { runtime } from '../../core/full.js';
import { withBuffers } from './buffers.js';
import { checkControlValues, findNamed, readDefs } from './defs.js';
import { inputChannels } from './input.js';

/** @import { Def } from './defs.js' */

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

/** @type {(def: Def, number: number) => string} */
const missingBufferWarning = ({ name }, number) =>
  `def ${name} uses buffer ${number}, which is empty; fill it with --buffer ${number}=FILE.wav`;

/**
 * @param {Uint8Array} bytes
 * @param {import('../../core/options.js').Options} options
 * @returns {Promise<import('../../core/core.js').Job>}
 */
export async function synthdefJob(bytes, { def: name, variant, set = {}, voices, input, buffer }) {
  const { defs } = await readDefs(bytes);
  const def = name === undefined ? defs[0] : findNamed(defs, name, 'the file', 'def');
  const settings = [SET_DEF, defs.indexOf(def), ...controlSettings(def, set)];
  if (variant !== undefined) {
    const found = findNamed(def.variants, variant, `def ${def.name}`, 'variant');
    settings.push(SET_VARIANT, def.variants.indexOf(found));
  }
  const job = { kind: KIND_SYNTHDEF, data: withBuffers(bytes, buffer), settings };
  const missing = await runtime.inspect(job, (stream) => stream.get(GET_MISSING_BUFFER));
  if (voices !== undefined) {
    settings.push(SET_VOICES, checkInteger(voices, 'voices', 1, MAX_VOICES, 'option'));
  }
  return {
    ...job,
    warnings: missing < 0 ? [] : [missingBufferWarning(def, missing)],
    controls: Object.fromEntries(def.controls.map(({ name, slot }) => [name, slot])),
    longest: LONGEST_SECONDS,
    ...(input && { input: inputChannels(input) }),
  };
}
