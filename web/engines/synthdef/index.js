import { synthdefControls } from '../../../js/engines/synthdef/instrument.js';
import { effectPanel, synthdefPanel } from './panel.js';
import { SYNTHDEF_PRESETS } from './presets.js';

/** @type {import('../index.js').EngineView} */
export const synthdef = {
  name: 'synthdef',
  panel: synthdefPanel,
  presets: SYNTHDEF_PRESETS,
  settable: async (instrument) => Object.keys((await synthdefControls(instrument)).controls),
  effectPanel,
};
