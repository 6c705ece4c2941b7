import { clamp } from '../../model/values.js';
import { JAGEX_GENERATORS } from './generators.js';
import { jagexControls } from './panel.js';
import { JAGEX_PRESETS } from './presets.js';

/** @import { Effect } from '../../../js/engines/jagex/effect.js' */

const LOUDEST_HARMONIC = 32767;

/** @type {(effect: Effect, gain: number) => Effect} */
const amplified = (effect, gain) => ({
  ...effect,
  tones: effect.tones.map(
    (tone) =>
      tone && {
        ...tone,
        harmonics: tone.harmonics.map((harmonic) => ({
          ...harmonic,
          volume: clamp(Math.round(harmonic.volume * gain), 1, LOUDEST_HARMONIC),
        })),
      },
  ),
});

/** @type {import('../index.js').EngineView} */
export const jagex = {
  name: 'jagex',
  panel: jagexControls,
  presets: JAGEX_PRESETS,
  generators: JAGEX_GENERATORS,
  mutable: /(start|duration|from|to|delay)$/,
  amplified,
  formats: { '.synth': 'Jagex .synth' },
};
