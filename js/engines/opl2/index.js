// OPL2 music: a hardware script, or a VGM, DRO or IMF file. The core reads them all.

import { warnOnce } from '../../base/error.js';
import { FORMAT_OPL2, FORMAT_VGM, KIND_OPL2, SET_TICK_RATE } from '../../core/abi.js';
import { convertInCore, describeInCore } from '../../core/full.js';
import { checkVoice, encodeVoice } from './voice.js';

/**
 * @import { Job } from '../../core/core.js'
 * @import { Engine, FilePiece, Kind } from '../engine.js'
 */

/** IMF files do not hold their speed: it went by the game. @type {Record<string, number>} */
const IMF_TICK_RATES = { '.imf': 560, '.wlf': 700 };
const SIGNED_EXTENSIONS = ['.opl2', '.vgm', '.vgz', '.dro'];

/** @type {(bytes: Uint8Array) => FilePiece} */
const pieceOf = (bytes) => ({ kind: 'opl2', bytes, warnings: [] });

/** @type {(piece: FilePiece) => Job} */
const logJob = ({ bytes, tickRate }) => ({
  kind: KIND_OPL2,
  data: bytes,
  settings: tickRate === undefined ? [] : [SET_TICK_RATE, Number(tickRate)],
});

/**
 * Not words before a link that happen to start with OPL2; but a script whose first line is wrong.
 * @param {string} text
 * @param {string} extension
 */
const isScript = (text, extension) =>
  /^OPL2(?!.*#)/.test(text) || (extension === '.opl2' && /^(OPL2|r|w) /m.test(text));

/**
 * The writers of a kind that the core turns into register writes. What a format cannot hold is
 * added to the piece's warnings.
 * @param {(piece: FilePiece) => Job} jobOf
 * @returns {Kind<FilePiece>['writers']}
 */
export function logWriters(jobOf) {
  /** @type {(piece: FilePiece, format: number) => Promise<Uint8Array>} */
  const write = async (piece, format) => {
    const { bytes, warnings } = await convertInCore(jobOf(piece), format);
    for (const warning of warnings) warnOnce(piece, warning);
    return bytes;
  };
  return {
    '.opl2': async (piece) => new TextDecoder().decode(await write(piece, FORMAT_OPL2)),
    '.vgm': (piece) => write(piece, FORMAT_VGM),
  };
}

/** @type {Engine} */
export const opl2 = {
  name: 'opl2',
  label: 'OPL2',

  instrument: {
    check: checkVoice,
    encode: (voice) => ({ kind: KIND_OPL2, data: encodeVoice(voice) }),
  },

  kind: {
    name: 'opl2',
    label: 'OPL2 register log',
    linkNumber: 3,
    options: ['loops'],
    job: logJob,
    describe: (piece) => describeInCore(logJob(piece)),
    writers: logWriters(logJob),
  },

  extensions: [...SIGNED_EXTENSIONS, ...Object.keys(IMF_TICK_RATES)],

  recognise({ bytes, text = '', extension }) {
    if (isScript(text, extension)) return pieceOf(new TextEncoder().encode(text));
    const signature = String.fromCharCode(...bytes.subarray(0, 8));
    const isOurs = /^(Vgm |DBRAWOPL)/.test(signature) || (!text && signature.startsWith('OPL2'));
    return isOurs ? pieceOf(bytes) : undefined;
  },

  guess({ bytes, extension }) {
    const tickRate = IMF_TICK_RATES[extension];
    if (tickRate) return { ...pieceOf(bytes), tickRate };
    // So that a damaged file is refused for what it is.
    return SIGNED_EXTENSIONS.includes(extension) ? pieceOf(bytes) : undefined;
  },
};
