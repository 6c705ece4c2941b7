// OPL2 music: a hardware script, or a VGM, DRO or IMF file. The core reads them all.

import { hasSignature } from '../../base/bytes.js';
import { checkInteger } from '../../base/check.js';
import { compress } from '../../base/compression.js';
import { warnOnce } from '../../base/error.js';
import { FORMAT_OPL2, FORMAT_VGM, KIND_OPL2, SET_TICK_RATE } from '../../core/abi.js';
import { convertInCore, describeInCore } from '../../core/full.js';

/**
 * @import { Job } from '../../core/core.js'
 * @import { LoadOptions } from '../../core/options.js'
 * @import { FilePiece, Input, Kind } from '../engine.js'
 */

/** IMF files do not hold their speed: it went by the game. @type {Record<string, number>} */
const IMF_TICK_RATES = { '.imf': 560, '.wlf': 700 };
const SIGNED_EXTENSIONS = ['.opl2', '.vgm', '.vgz', '.dro'];

export const LOG_EXTENSIONS = [...SIGNED_EXTENSIONS, ...Object.keys(IMF_TICK_RATES)];
export const MAX_TICK_RATE = 44100;

/** The usual speeds of IMF files, each with a game that has it. @type {[number, string][]} */
export const GAME_TICK_RATES = [
  [280, 'Duke Nukem II'],
  [560, 'Commander Keen'],
  [700, 'Wolfenstein 3D'],
];

/** @type {(bytes: Uint8Array, options: LoadOptions) => FilePiece} */
const timedLog = (bytes, { tickRate }) => ({
  kind: 'opl2',
  bytes,
  warnings: tickRate === undefined ? [] : ['it holds its own speed, so --tick-rate is ignored'],
});

/** @type {(input: Input, options: LoadOptions) => FilePiece} */
function imfLog({ bytes, extension }, { tickRate }) {
  if (tickRate !== undefined) {
    checkInteger(tickRate, 'the tick rate', 1, MAX_TICK_RATE, 'option');
    return { kind: 'opl2', bytes, tickRate, warnings: [] };
  }
  const guess = IMF_TICK_RATES[extension] ?? IMF_TICK_RATES['.imf'];
  const others = GAME_TICK_RATES.filter(([rate]) => rate !== guess)
    .map(([rate, game]) => `${rate} for ${game}`)
    .join(', ');
  const warning = `an IMF file does not hold its speed, so ${guess} ticks a second is a guess; --tick-rate sets it (${others})`;
  return { kind: 'opl2', bytes, tickRate: guess, warnings: [warning] };
}

/**
 * Not words before a link that happen to start with OPL2; but a script whose first line is wrong.
 * @param {string} text
 * @param {string} extension
 */
const isScript = (text, extension) =>
  /^OPL2(?!.*#)/.test(text) || (extension === '.opl2' && /^(OPL2|r|w) /m.test(text));

/** @type {(input: Input, options: LoadOptions) => FilePiece | undefined} */
export function recogniseLog(input, options) {
  const { bytes, text = '', extension } = input;
  if (isScript(text, extension)) return timedLog(new TextEncoder().encode(text), options);
  if (hasSignature(bytes, 'ADLIB\x01')) return imfLog(input, options);
  const signatures = ['Vgm ', 'DBRAWOPL', ...(text ? [] : ['OPL2'])];
  return signatures.some((one) => hasSignature(bytes, one)) ? timedLog(bytes, options) : undefined;
}

/** @type {typeof recogniseLog} */
export function guessLog(input, options) {
  // So that a damaged file is refused for what it is.
  if (SIGNED_EXTENSIONS.includes(input.extension)) return timedLog(input.bytes, options);
  const isImf = input.extension in IMF_TICK_RATES || options.tickRate !== undefined;
  return isImf ? imfLog(input, options) : undefined;
}

/** @type {import('../engine.js').Engine['salvage']} */
export const salvageLog = (start, options) =>
  hasSignature(start, 'Vgm ') ? timedLog(start, options) : undefined;

/** @type {(piece: FilePiece) => Job} */
const logJob = ({ bytes, tickRate }) => ({
  kind: KIND_OPL2,
  data: bytes,
  settings: tickRate === undefined ? [] : [SET_TICK_RATE, Number(tickRate)],
});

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
    '.vgz': async (piece) => compress(await write(piece, FORMAT_VGM), 'gzip'),
  };
}

/** @type {Kind<FilePiece>} */
export const logKind = {
  name: 'opl2',
  label: 'OPL2 register log',
  linkNumber: 3,
  options: ['loops'],
  job: logJob,
  describe: (piece) => describeInCore(logJob(piece)),
  writers: logWriters(logJob),
};
