import { info } from '../api/convert.js';
import { isRecord } from '../base/check.js';
import { formatJson } from '../base/json.js';
import { ALL_FLAG, LOAD_FLAGS, optionsFrom } from './flags.js';
import { nameOf, readAllPieces, readPiece } from './input.js';
import { writeOut } from './output.js';
import { about, printable, warn } from './report.js';
import { table } from './table.js';

/**
 * @import { LoadOptions } from '../core/options.js'
 * @import { Piece } from '../engines/engine.js'
 */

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

/** @type {(label: string, read: () => Piece | Promise<Piece>) => ReturnType<typeof info>} */
async function factsOf(label, read) {
  const facts = await about(label, async () => info(await read()));
  warn(label, facts.warnings);
  return facts;
}

/** @type {(input: string, options: LoadOptions, json: boolean) => Promise<void>} */
async function listAll(input, options, json) {
  const all = [];
  for (const { piece, number, label } of await readAllPieces(input, options))
    all.push({ number, ...(await factsOf(label, () => piece)) });
  if (json) return writeOut(`${formatJson(all)}\n`);
  const rows = all.map((/** @type {any} */ { number, name, kind, engine, seconds }) => [
    String(number),
    printable(name),
    engine ? `${engine} ${kind}` : kind,
    lengthInWords(seconds),
  ]);
  return writeOut(table(rows));
}

/** @type {import('./main.js').Command} */
export const infoCommand = {
  usage: 'info IN',
  summary: 'tells what a piece is, its length and its contents',
  inputs: 'one',
  flags: { json: { help: 'print JSON' }, ...LOAD_FLAGS, all: ALL_FLAG },

  async run([input], { json, ...flags }) {
    const options = await optionsFrom(flags);
    if (flags.all) return listAll(input, options, json);
    const facts = await factsOf(nameOf(input), () => readPiece(input, options));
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
