import { info } from '../api/convert.js';
import { isRecord } from '../base/check.js';
import { formatJson } from '../base/json.js';
import { LOAD_FLAGS, optionsFrom } from './flags.js';
import { withPiece } from './input.js';
import { writeOut } from './output.js';
import { printable } from './report.js';

/** @param {number | null} seconds */
function lengthInWords(seconds) {
  if (seconds === null) return 'not known until it has played';
  if (seconds < 60) return `${seconds} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')} (${seconds} s)`;
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function inline(value) {
  if (Array.isArray(value)) return value.map(inline).join(', ') || 'none';
  if (!isRecord(value)) return printable(String(value));
  const fields = Object.entries(value).map(([key, item]) => `${printable(key)} ${inline(item)}`);
  return fields.join(', ') || 'none';
}

/**
 * A line for each field. A list of objects is numbered and indented.
 * @param {Record<string, unknown>} fields
 * @returns {string[]}
 */
function linesOf(fields) {
  return Object.entries(fields).flatMap(([key, value]) => {
    if (!Array.isArray(value) || !value.some(isRecord)) return [`${key}: ${inline(value)}`];
    const items = value.flatMap((item, i) => {
      const number = `${String(i + 1).padStart(4)}. `;
      const isFlat = Object.values(item).every((field) => typeof field !== 'object');
      const lines = isFlat ? [inline(item)] : linesOf(item);
      return lines.map((line, row) => (row ? ' '.repeat(number.length) : number) + line);
    });
    return [`${key}:`, ...items];
  });
}

/** @type {import('./main.js').Command} */
export const infoCommand = {
  usage: 'info IN',
  summary: 'tells what a piece is, its length and its contents',
  inputs: 'one',
  flags: { json: { help: 'print JSON' }, ...LOAD_FLAGS },

  async run([input], { json, ...flags }) {
    const facts = await withPiece(input, await optionsFrom(flags), info);
    if (json) return writeOut(`${formatJson(facts)}\n`);
    const {
      kind,
      seconds,
      frames: _frames,
      rate,
      channels,
      warnings: _warnings,
      ...contents
    } = facts;
    const sound = `${rate} Hz, ${channels === 1 ? 'mono' : 'stereo'}`;
    const lines = linesOf({ kind, length: lengthInWords(seconds), sound, ...contents });
    return writeOut(`${lines.join('\n')}\n`);
  },
};
