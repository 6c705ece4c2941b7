// A lone instrument: a sound effect of one note.

import { checkInteger, checkRecord, isRecord } from '../check.js';
import { fromCInstrument, fromLegacyInstrument } from '../formats/legacy.js';
import { formatJson, instrumentToJs } from '../formats/song-text.js';
import { noteJob } from '../song/image.js';
import {
  checkInstrument,
  encodeInstrument,
  engineName,
  noteFramesOf,
} from '../song/instruments.js';
import { toPlSynthC } from '../song/pl-synth.js';
import { checkRowLen, DEFAULT_NOTE, DEFAULT_ROW_LEN } from '../song/score.js';
import { SONANT_FIELDS } from '../song/sonant.js';
import { checkTrackExtras } from '../song/song.js';
import { instrumentToSynth } from './jagex.js';

/** @import { InstrumentPiece, Kind } from './kind.js' */

const PLACE = 'the instrument';

// A shorter list has no envelope, so it can only be some other list of numbers.
const FEWEST_VALUES = SONANT_FIELDS.indexOf('env_attack') + 1;

/**
 * @param {unknown} value
 * @param {string[]} warnings
 * @returns {{ instrument?: unknown, note?: unknown, rowLen?: unknown } | undefined}
 */
function soundIn(value, warnings) {
  if (Array.isArray(value)) {
    const isFlat = !value.some((item) => Array.isArray(item) || isRecord(item));
    const isNumbers = isFlat && value.some((item) => typeof item === 'number');
    return isNumbers && value.length >= FEWEST_VALUES ? { instrument: value } : undefined;
  }
  if (!isRecord(value)) return undefined;
  if ('engine' in value) return { instrument: value };
  if ('instrument' in value)
    return checkRecord(value, 'the sound', ['instrument', 'note', 'rowLen']);
  if ('synth' in value && !('sequence' in value)) {
    return { instrument: fromCInstrument(value.synth), note: value.note, rowLen: value.row_len };
  }
  const isLegacy = SONANT_FIELDS.some((name) => name in value);
  return isLegacy ? { instrument: fromLegacyInstrument(value, PLACE, warnings) } : undefined;
}

/** @param {InstrumentPiece} piece */
const hasDefaults = ({ note, rowLen }) => note === DEFAULT_NOTE && rowLen === DEFAULT_ROW_LEN;

/** @type {Kind<InstrumentPiece>} */
export const instrumentKind = {
  name: 'instrument',
  extensions: [],
  options: ['note', 'hold', 'rowLen', 'effect', 'loops'],

  fromValue(value) {
    /** @type {string[]} */
    const warnings = [];
    const sound = soundIn(value, warnings);
    return (
      sound && {
        kind: 'instrument',
        instrument: checkInstrument(sound.instrument, PLACE, warnings),
        note: checkInteger(sound.note ?? DEFAULT_NOTE, 'the note', 1, 255),
        rowLen: checkRowLen(sound.rowLen ?? DEFAULT_ROW_LEN),
        warnings,
      }
    );
  },

  job(piece, options) {
    const extras = checkTrackExtras({ effect: options.effect }, PLACE, []);
    return noteJob({ ...piece, extras }, options, encodeInstrument, noteFramesOf(piece.instrument));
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
    '.h': toPlSynthC,
    '.synth': instrumentToSynth,
  },
};
