import { CHANNEL_PARAMETERS, OPERATOR_PARAMETERS } from '../../../js/engines/opl2/voice.js';
import { opl2Controls } from './panel.js';
import { OPL2_PRESETS } from './presets.js';
import { speedControls } from './speed.js';

/** @type {import('../index.js').EngineView} */
export const opl2 = {
  name: 'opl2',
  panel: opl2Controls,
  presets: OPL2_PRESETS,
  settable: () => [
    ...CHANNEL_PARAMETERS.map(({ name }) => name),
    ...OPERATOR_PARAMETERS.flatMap(({ name }) => [`modulator.${name}`, `carrier.${name}`]),
  ],
  mutable: /Feedback|fscale|note/,
  formats: { '.opl2': 'OPL2 script', '.vgm': 'VGM', '.vgz': 'VGM, zipped', '.sbi': 'SBI' },
  pieceControls: speedControls,
};
