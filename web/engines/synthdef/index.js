import { effectPanel, synthdefPanel } from './panel.js';
import { SYNTHDEF_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const synthdef = {
  name: 'synthdef',
  panel: synthdefPanel,
  presets: SYNTHDEF_PRESETS,
  effectPanel,
};
