// A SuperCollider SynthDef file.

import { formatJson } from '../../base/json.js';
import { splitBuffers, withBuffers } from './buffers.js';
import { namedValues, readDefs, splitDefs } from './defs.js';
import { instrumentType, synthdefInstrument } from './instrument.js';
import { synthdefJob } from './job.js';

/** @import { Engine, FilePiece, Flag, FlagTools, Kind } from '../engine.js' */

const SIGNATURE = 'SCgf';

/** @type {Kind<FilePiece>} */
const kind = {
  name: 'synthdef',
  label: 'SynthDef',
  linkNumber: 5,
  options: ['set', 'def', 'variant', 'voices', 'input', 'buffer'],

  toInstrument: ({ bytes }) => synthdefInstrument(bytes),

  job: ({ bytes }, options) => synthdefJob(bytes, options),

  async describe({ bytes }) {
    const { version, defs } = await readDefs(bytes);
    const buffers = [...splitBuffers(bytes).buffers].map(
      ([number, { channels, rate, frames }]) => ({ number, channels, rate, frames }),
    );
    return {
      version,
      ...(buffers.length > 0 && { buffers }),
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
    '.json': async ({ bytes }) => `${formatJson(await synthdefInstrument(bytes))}\n`,
    '.scsyndef': ({ bytes }) => bytes.slice(),
  },
};

/** @type {(assignment: string, tools: FlagTools) => [string, number | number[]]} */
function controlIn(assignment, { number, refuse }) {
  const [, name, list] = /^([^=]+)=(.*)$/.exec(assignment) ?? refuse('NAME=VALUE', assignment);
  const values = list.split(',').map((value) => number(value, `--set ${name}`));
  return [name, values.length > 1 ? values : values[0]];
}

/** @type {Flag} */
const bufferFlag = {
  value: 'N=WAV',
  multiple: true,
  help: 'SynthDefs: the samples of buffer N; may be repeated',
  async parse(/** @type {string[]} */ given, { file, refuse }) {
    /** @type {Record<string, Uint8Array>} */
    const files = {};
    for (const one of given) {
      const [, number, path] = /^(\d+)=(.+)$/s.exec(one) ?? refuse('N=FILE.wav', one);
      files[number] = await file(path);
    }
    return files;
  },
};

/** @type {Engine} */
export const synthdef = {
  name: 'synthdef',
  label: 'SynthDef',
  instrument: instrumentType,
  kind,
  extensions: ['.scsyndef'],

  recognise({ bytes }, options) {
    if (String.fromCharCode(...bytes.subarray(0, 4)) !== SIGNATURE) return undefined;
    const isChosen = 'def' in options && options.def !== undefined && options.pick === undefined;
    const file = withBuffers(bytes, options.buffer);
    return isChosen ? { kind: 'synthdef', bytes: file, warnings: [] } : splitDefs(file);
  },

  // So that a damaged file is refused for what it is.
  guess: ({ bytes, extension }) =>
    extension === '.scsyndef' ? { kind: 'synthdef', bytes, warnings: [] } : undefined,

  loadFlags: { buffer: bufferFlag },

  playFlags: {
    buffer: bufferFlag,
    set: {
      value: 'NAME=VALUE',
      multiple: true,
      help: 'SynthDefs: set a control; may be repeated',
      parse: (/** @type {string[]} */ given, tools) =>
        Object.fromEntries(given.map((one) => controlIn(one, tools))),
    },
    def: { value: 'NAME', help: 'SynthDefs: which def of the file (the first)' },
    variant: { value: 'NAME', help: 'SynthDefs: start from this variant' },
    input: {
      value: 'WAV',
      help: 'SynthDefs: the sound on input buses 2 and 3',
      parse: (path, { file }) => file(path),
      isLive: true,
    },
  },
};
