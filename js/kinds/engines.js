// The engines that a song's track can use beside Sonant.

import { jagexEngine } from './jagex.js';

// opl2

// synthdef

/** @type {import('../song/instruments.js').InstrumentEngine[]} */
export const INSTRUMENT_ENGINES = [
  jagexEngine,
  // opl2
  // synthdef
];
