// The engines that a song's track can use beside Sonant.

import { synthdefEngine } from '../synthdef/instrument.js';
import { jagexEngine } from './jagex.js';
import { opl2Engine } from './opl2.js';

/** @type {import('../song/instruments.js').InstrumentEngine[]} */
export const INSTRUMENT_ENGINES = [jagexEngine, opl2Engine, synthdefEngine];
