// ZzFX effects and ZzFXM songs. See docs/zzfx.md.

import { FORMS, refuseJsfxr } from './forms.js';
import { zzfxInstrument } from './instrument.js';
import { toZzfx, toZzfxm } from './writing.js';

/** @type {import('../engine.js').Engine} */
export const zzfx = {
  name: 'zzfx',
  label: 'ZzFX',
  instrument: zzfxInstrument,
  extensions: ['.zzfx', '.zzfxm'],

  recognise: ({ text = '' }) =>
    /^\s*https?:\/\/sfxr\.me\/#\w+\s*$/.test(text) ? refuseJsfxr() : undefined,

  forms: FORMS,
  songWriters: { '.zzfxm': toZzfxm },
  instrumentWriters: { '.zzfx': toZzfx },
};
