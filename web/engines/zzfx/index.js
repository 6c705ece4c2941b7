import { VALUES } from '../../../js/engines/zzfx/values.js';
import { shortened } from '../../model/dice.js';
import { ZZFX_GENERATORS } from './generators.js';
import { zzfxControls } from './panel.js';
import { ZZFX_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const zzfx = {
  name: 'zzfx',
  panel: zzfxControls,
  presets: ZZFX_PRESETS,
  settable: () => VALUES.map(({ name }) => name),
  formats: { '.zzfx': 'ZzFX call', '.zzfxm': 'ZzFXM' },
  generators: ZZFX_GENERATORS,
  mutable: /^(?!volume|randomness|shape$|root|note)/,
  amplified: (effect, gain) => ({ ...effect, volume: shortened((effect.volume ?? 1) * gain) }),
};
