// A SuperCollider SynthDef file.

import { formatJson } from '../formats/song-text.js';
import { namedValues, readDefs } from '../synthdef/defs.js';
import { synthdefInstrument } from '../synthdef/instrument.js';
import { synthdefJob } from '../synthdef/job.js';

/** @import { FilePiece, Kind } from './kind.js' */

const SIGNATURE = 'SCgf';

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

  job: ({ bytes }, options) => synthdefJob(bytes, options),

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
    '.json': async ({ bytes }) => `${formatJson(await synthdefInstrument(bytes))}\n`,
    '.scsyndef': ({ bytes }) => bytes.slice(),
  },
};
