/** @type {import('../song/instruments.js').InstrumentEngine[]} */
export const INSTRUMENT_ENGINES: import("../song/instruments.js").InstrumentEngine[];
