// SynthDef presets and track effects, from examples/synthdef.

import { synthDefs } from '#built/examples.js';

/** @type {(file: string, choices?: object) => { engine: string, data: string }} */
const def = (file, choices) => ({ engine: 'synthdef', data: synthDefs[file], ...choices });

export const SYNTHDEF_PRESETS = {
  'Tuned percussion': {
    'FM bell': def('bell', { set: { amp: 0.13 } }),
    'Wooden bars': def('bell', { variant: 'marimba', set: { amp: 0.26 } }),
  },
  'Synth pad': {
    'Wide pad': def('pad', { set: { amp: 0.16 } }),
    'Dark pad': def('pad', { variant: 'dark', set: { amp: 0.18 } }),
    'Swelling pad': def('pad', { variant: 'swell', set: { amp: 0.16 } }),
  },
  Bass: {
    'Filter bass': def('bass', { set: { amp: 0.1 } }),
  },
};

/** @type {Record<string, ReturnType<typeof def>>} */
export const EFFECTS = { Reverb: def('reverb'), Chorus: def('chorus'), Echo: def('echo') };
