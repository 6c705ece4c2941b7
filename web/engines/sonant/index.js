import { sonantControls } from './panel.js';
import { SONANT_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const sonant = {
  name: 'sonant',
  panel: sonantControls,
  presets: SONANT_PRESETS,
};
