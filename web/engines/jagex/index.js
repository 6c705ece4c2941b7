import { jagexControls } from './panel.js';
import { JAGEX_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const jagex = {
  name: 'jagex',
  panel: jagexControls,
  presets: JAGEX_PRESETS,
  formats: { '.synth': 'Jagex .synth' },
};
