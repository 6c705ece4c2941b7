// A lone instrument: a sound effect of one note.

import { checkInteger, checkRecord, isRecord } from '../base/check.js';
import { formatJson } from '../base/json.js';
import { checkInstrument, checkTrackExtras, ENGINES, soundJob } from '../engines/index.js';
import { INSTRUMENT } from '../engines/priorities.js';
import { engineName, instrumentType } from '../song/instruments.js';
import { checkRowLen, DEFAULT_NOTE, DEFAULT_ROW_LEN } from '../song/score.js';
import { instrumentToJs } from '../song/text.js';

/**
 * @import { Form, Kind } from '../engines/engine.js'
 * @import { InstrumentPiece } from '../song/piece.js'
 */

const PLACE = 'the instrument';

/** @type {Form} */
export const instrumentForm = {
  priority: INSTRUMENT,
  matches: ({ value }) => isRecord(value) && ('engine' in value || 'instrument' in value),
  read({ value }) {
    if ('engine' in value) return { kind: 'instrument', instrument: value };
    checkRecord(value, 'the sound', ['instrument', 'note', 'rowLen']);
    return { ...value, kind: 'instrument' };
  },
};

/**
 * @param {{ instrument: unknown, note?: unknown, rowLen?: unknown }} draft
 * @param {string[]} warnings
 * @returns {InstrumentPiece}
 */
export const checkLoneInstrument = ({ instrument, note, rowLen }, warnings) => ({
  kind: 'instrument',
  instrument: checkInstrument(instrument, PLACE, warnings),
  note: checkInteger(note ?? DEFAULT_NOTE, 'the note', 1, 255),
  rowLen: checkRowLen(rowLen ?? DEFAULT_ROW_LEN),
  warnings,
});

/** @param {InstrumentPiece} piece */
const hasDefaults = ({ note, rowLen }) => note === DEFAULT_NOTE && rowLen === DEFAULT_ROW_LEN;

/** @type {Kind<InstrumentPiece>} */
export const instrumentKind = {
  name: 'instrument',
  label: 'instrument',
  linkNumber: 1,
  options: ['note', 'hold', 'rowLen', 'effect', 'loops'],
  toInstrument: ({ instrument }) => instrument,

  job(piece, options) {
    const extras = checkTrackExtras({ effect: options.effect }, PLACE, []);
    const { loneJob } = instrumentType(ENGINES, piece.instrument);
    if (loneJob && !extras.effect) return loneJob(piece.instrument, options.note ?? piece.note);
    return soundJob({ ...piece, extras }, options);
  },

  describe: ({ instrument, note, rowLen }) => ({ engine: engineName(instrument), note, rowLen }),

  writers: {
    '.json'(piece) {
      const { instrument, note, rowLen } = piece;
      return `${formatJson(hasDefaults(piece) ? instrument : { instrument, note, rowLen })}\n`;
    },
    '.js'(piece) {
      const instrument = instrumentToJs(piece.instrument);
      return hasDefaults(piece)
        ? `const instrument = ${instrument};\n`
        : `const sound = { instrument: ${instrument}, note: ${piece.note}, rowLen: ${piece.rowLen} };\n`;
    },
  },
};
