import { mkdirSync, readdirSync } from 'node:fs';
import { basename, extname, join, parse } from 'node:path';
import { KilotoneError } from '../base/error.js';
import { ENGINES } from '../engines/index.js';
import { renderAll } from './batch.js';
import { LOAD_FLAGS, optionsFrom, PLAY_FLAGS } from './flags.js';
import { checkInputs, isLink, statsOf } from './input.js';
import { about, reportError, UsageError } from './report.js';

const TEXT_EXTENSIONS = ['.json', '.js', '.mjs', '.h', '.url', '.txt'];

/** A folder stands for the files in it that have a known extension. @param {string} input */
function filesIn(input) {
  if (!statsOf(input)?.isDirectory()) return [input];
  const extensions = [...TEXT_EXTENSIONS, ...ENGINES.flatMap(({ extensions = [] }) => extensions)];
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
    ...PLAY_FLAGS,
    ...LOAD_FLAGS,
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
