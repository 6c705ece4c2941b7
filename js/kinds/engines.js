// The engines that a song's track can use beside Sonant.

// jagex

// opl2

// synthdef

/** @type {import('../song/instruments.js').InstrumentEngine[]} */
export const INSTRUMENT_ENGINES = [
  // jagex
  // opl2
  // synthdef
];
