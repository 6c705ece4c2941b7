import { SONANT_FIELDS } from '../../../js/engines/sonant/instrument.js';
import { sonantControls } from './panel.js';
import { SONANT_PRESETS } from './presets.js';

const LEVEL = SONANT_FIELDS.indexOf('env_master');
const MUTABLE = SONANT_FIELDS.flatMap((name, i) =>
  /detune|vol|noise|attack|sustain|release|^fx_freq|amt/.test(name) ? i : [],
);

/** @type {import('../index.js').EngineView} */
export const sonant = {
  name: 'sonant',
  panel: sonantControls,
  presets: SONANT_PRESETS,
  settable: () => SONANT_FIELDS,
  mutable: new RegExp(`^(${MUTABLE.join('|')}|note)$`),
  amplified: (values, gain) => values.with(LEVEL, Math.round(values[LEVEL] * gain)),
};
