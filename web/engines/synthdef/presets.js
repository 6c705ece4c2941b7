// SynthDef presets and track effects, from examples/synthdef.

import { synthDefs } from '#built/examples.js';

/** @type {(file: string, choices?: object) => { engine: string, data: string }} */
const def = (file, choices) => ({ engine: 'synthdef', data: synthDefs[file], ...choices });

export const SYNTHDEF_PRESETS = {
  'FM bell': def('bell'),
  'Wooden bars': def('bell', { variant: 'marimba' }),
  'Wide pad': def('pad'),
  'Dark pad': def('pad', { variant: 'dark' }),
  'Filter bass': def('bass'),
};

/** @type {Record<string, ReturnType<typeof def>>} */
export const EFFECTS = { Reverb: def('reverb'), Chorus: def('chorus'), Echo: def('echo') };
