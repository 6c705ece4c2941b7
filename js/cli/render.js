import { mkdirSync, readdirSync } from 'node:fs';
import { basename, extname, join, parse } from 'node:path';
import { KilotoneError } from '../error.js';
import { SAMPLE_FORMATS } from '../formats/wav.js';
import { KINDS } from '../kinds/index.js';
import { commonSettings } from '../options.js';
import { renderAll } from './batch.js';
import { checkInputs, isLink, readBytes, statsOf } from './input.js';
import { about, reportError, UsageError } from './report.js';

/** @import { Options } from '../options.js' */

/**
 * @param {string} text
 * @param {string} flag
 */
function numberIn(text, flag) {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new UsageError(`${flag} needs a number, not "${text}"`);
}

/** @param {string} assignment */
function controlIn(assignment) {
  const [, name, list] = /^([^=]+)=(.*)$/.exec(assignment) ?? [];
  if (!name) throw new UsageError(`--set needs NAME=VALUE, not "${assignment}"`);
  const values = list.split(',').map((value) => numberIn(value, `--set ${name}`));
  return [name, values.length > 1 ? values : values[0]];
}

/**
 * @param {Record<string, any>} flags
 * @returns {Promise<Options>}
 */
export async function optionsFrom({ output: _, set, input, ...options }) {
  for (const name of ['rate', 'seconds', 'loops', 'note', 'hold']) {
    if (name in options) options[name] = numberIn(options[name], `--${name}`);
  }
  if ('format' in options && !SAMPLE_FORMATS.includes(options.format)) {
    throw new UsageError(
      `--format is one of ${SAMPLE_FORMATS.join(', ')}, not "${options.format}"`,
    );
  }
  try {
    commonSettings(options);
  } catch (error) {
    throw new UsageError(`--${/** @type {Error} */ (error).message}`);
  }
  if (set) options.set = Object.fromEntries(set.map(controlIn));
  if (input) options.input = await about(input, () => readBytes(input));
  return options;
}

/** A folder stands for the files in it that have a known extension. @param {string} input */
function filesIn(input) {
  if (!statsOf(input)?.isDirectory()) return [input];
  const extensions = KINDS.flatMap((kind) => kind.extensions);
  const files = readdirSync(input)
    .filter((name) => !name.startsWith('.') && extensions.includes(extname(name).toLowerCase()))
    .map((name) => join(input, name))
    .filter((path) => !statsOf(path)?.isDirectory());
  if (!files.length)
    reportError(new KilotoneError('empty', `${input}: the folder holds nothing to render`));
  return files;
}

/**
 * A WAV file's name for each input, all different even where letter case is ignored.
 * @param {string[]} inputs
 */
function outputNames(inputs) {
  const taken = new Set();
  return inputs.map((input) => {
    const file = input === '-' ? 'stdin' : isLink(input) ? 'link' : basename(input);
    let stem = parse(file).name;
    for (let n = 1; taken.has(stem.toLowerCase()); n++) stem = n > 1 ? `${file}-${n}` : file;
    taken.add(stem.toLowerCase());
    return `${stem}.wav`;
  });
}

/** @type {import('./main.js').Command} */
export const renderCommand = {
  usage: 'render IN... -o OUT',
  summary: 'writes WAV: to a file, a folder or - (standard output)',
  inputs: 'several',
  flags: {
    output: {
      short: 'o',
      value: 'OUT',
      help: 'a folder if there are several inputs, or IN is one',
    },
    format: { value: 'u8|s16|f32', help: 'the sample format (s16)' },
    rate: { value: 'HZ', help: "the sample rate (the engine's own)" },
    seconds: { value: 'S', help: 'the exact length: cut, or filled up with silence' },
    loops: { value: 'N', help: 'play the loop N times in all (1)' },
    note: { value: 'N', help: 'lone instruments and Jagex effects: the note (147, which is C-5)' },
    hold: { value: 'S', help: 'lone OPL2 and SynthDef instruments: seconds until release (0.5)' },
    set: { value: 'NAME=VALUE', multiple: true, help: 'SynthDefs: set a control; may be repeated' },
    def: { value: 'NAME', help: 'SynthDefs: which def of the file (the first)' },
    variant: { value: 'NAME', help: 'SynthDefs: start from this variant' },
    input: { value: 'WAV', help: 'SynthDefs: the sound on input buses 2 and 3' },
  },

  async run(given, flags) {
    const options = await optionsFrom(flags);
    const { output } = flags;
    checkInputs(given, output);
    const outputStats = output === '-' ? undefined : statsOf(output);
    const isBatch = given.length > 1 || statsOf(given[0])?.isDirectory();
    if (!isBatch && !outputStats?.isDirectory() && !/[/\\]$/.test(output)) {
      if (output === '-' && process.stdout.isTTY)
        throw new UsageError('a terminal cannot show a WAV file');
      return renderAll([{ input: given[0], output, options }]);
    }

    if (output === '-' || outputStats?.isFile() || (!outputStats && /\.wav$/i.test(output))) {
      throw new UsageError(`several inputs need a folder to go to, not ${output}`);
    }
    const inputs = given.flatMap(filesIn);
    if (inputs.length) await about(output, async () => mkdirSync(output, { recursive: true }));
    const names = outputNames(inputs);
    return renderAll(
      inputs.map((input, i) => ({ input, output: join(output, names[i]), options })),
    );
  },
};
