// OPL2 presets: the General MIDI voices, and drums of the chip's rhythm mode.

import { bankVoices } from '../../../js/midi/bank/index.js';
import { fm, struck } from '../../../js/midi/bank/operators.js';

/** @type {(drum: string, first: Record<string, number>, second?: Record<string, number>) => object} */
const drum = (drum, first, second = first) => ({ ...fm(0, first, second), drum });

/** @type {import('../index.js').Presets} */
const voices = {};
for (const { family, name, instrument } of bankVoices())
  voices[family] = { ...voices[family], [name]: instrument };

export const OPL2_PRESETS = {
  ...voices,
  Drums: {
    'FM kick': drum(
      'bass',
      { amp: 50, fscale: 0, ...struck(4) },
      { amp: 58, fscale: 0, ...struck(9) },
    ),
    'FM snare': drum('snare', { amp: 59, ...struck(8) }),
    'FM open hat': drum('hihat', { amp: 60, ...struck(9) }),
    'FM cymbal': drum('cymbal', { amp: 49, ...struck(10) }),
  },
};
