// The OPL2: logs of register writes, and FM instruments, alone or in banks.

import { KIND_OPL2 } from '../../core/abi.js';
import { BANK_EXTENSIONS, recogniseBank } from './banks/index.js';
import { writeSbi } from './banks/sbi.js';
import { guessLog, LOG_EXTENSIONS, logKind, recogniseLog, salvageLog } from './logs.js';
import { changeVoice, checkVoice, encodeVoice, versionOfVoice } from './voice.js';

/** @type {import('../engine.js').Engine} */
export const opl2 = {
  name: 'opl2',
  label: 'OPL2',

  instrument: {
    check: checkVoice,
    change: changeVoice,
    versionOf: versionOfVoice,
    encode: (voice) => ({ kind: KIND_OPL2, data: encodeVoice(voice) }),
  },

  kind: logKind,
  extensions: [...LOG_EXTENSIONS, ...BANK_EXTENSIONS],
  recognise: (input, options) => recogniseBank(input.bytes) ?? recogniseLog(input, options),
  guess: guessLog,
  salvage: salvageLog,
  instrumentWriters: { '.sbi': writeSbi },

  loadFlags: {
    tickRate: {
      value: 'HZ',
      help: 'IMF files: ticks a second (560, or 700 for .wlf)',
      parse: (text, { number }) => number(text),
    },
  },
};
