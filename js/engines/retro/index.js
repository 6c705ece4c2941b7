// A Retro script: a score that the core compiles to OPL2 register writes.

import { checkVersion } from '../../base/check.js';
import { MAX_INPUT_BYTES } from '../../base/limits.js';
import { FORMAT_OPL2, KIND_OPL2, KIND_RETRO } from '../../core/abi.js';
import { convertInCore, describeInCore } from '../../core/full.js';
import { logWriters } from '../opl2/logs.js';

/**
 * @import { Job } from '../../core/core.js'
 * @import { Engine, FilePiece, Kind } from '../engine.js'
 */

const VERSION = 1;

/** @type {(piece: FilePiece) => Job} */
const scriptJob = ({ bytes }) => ({ kind: KIND_RETRO, data: bytes, settings: [] });

/** The hardware script of each piece, which is compiled as it loads. @type {WeakMap<FilePiece, Uint8Array>} */
const hardwareScripts = new WeakMap();

/** @param {FilePiece} piece */
async function job(piece) {
  let data = hardwareScripts.get(piece);
  if (!data) {
    const { bytes, warnings } = await convertInCore(scriptJob(piece), FORMAT_OPL2);
    data = bytes;
    hardwareScripts.set(piece, data);
    // load() takes the warnings of the job that it is given, which no longer has the compiler's.
    if (data.length <= MAX_INPUT_BYTES) piece.warnings.push(...warnings);
  }
  return data.length <= MAX_INPUT_BYTES
    ? { kind: KIND_OPL2, data, settings: [] }
    : scriptJob(piece);
}

/** @type {Kind<FilePiece>} */
const kind = {
  name: 'retro',
  label: 'Retro script',
  linkNumber: 4,
  options: ['loops'],

  job,

  describe: (piece) => describeInCore(scriptJob(piece)),

  writers: {
    ...logWriters(scriptJob),
    '.opl2': (piece) => new TextDecoder().decode(hardwareScripts.get(piece)),
  },
};

/** @type {Engine} */
export const retro = {
  name: 'retro',
  label: 'Retro',
  kind,
  extensions: ['.retro'],

  recognise({ text = '', extension }) {
    const start = text.search(/^[ \t]*[^\s#]/m);
    const header = start < 0 ? null : /^\s*%\s*retro\b\s*(\d+\.\d+)?/.exec(text.slice(start));
    // A script with a faulty header is still told what it lacks.
    if (!header && !(extension === '.retro' && /%rate|\|;/.test(text))) return undefined;
    const version = Number(header?.[1]);
    if (version > VERSION) checkVersion(version, 'the script', VERSION);
    return { kind: 'retro', bytes: new TextEncoder().encode(text), warnings: [] };
  },
};
