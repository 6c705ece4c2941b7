import { VALUES } from '../../../js/engines/soundbox/values.js';
import { soundboxControls } from './panel.js';
import { SOUNDBOX_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const soundbox = {
  name: 'soundbox',
  panel: soundboxControls,
  presets: SOUNDBOX_PRESETS,
  settable: () => VALUES.map(({ name }) => name),
  formats: { '.soundbox': 'SoundBox object', '.sbox': 'SoundBox file' },
  mutable: /Volume|Sweep|Detune|noise|attack|sustain|release|decay|cutoff|Amount|note/,
  amplified: (patch, gain) => ({ ...patch, drive: Math.min(Math.round(patch.drive * gain), 255) }),
};
