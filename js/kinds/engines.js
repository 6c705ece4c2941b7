// The engines that a song's track can use beside Sonant.

import { jagexEngine } from './jagex.js';

import { opl2Engine } from './opl2.js';

// synthdef

/** @type {import('../song/instruments.js').InstrumentEngine[]} */
export const INSTRUMENT_ENGINES = [
  jagexEngine,
  opl2Engine,
  // synthdef
];
