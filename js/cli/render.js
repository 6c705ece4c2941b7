import { mkdirSync, readdirSync } from 'node:fs';
import { basename, extname, join, parse } from 'node:path';
import { FORMATS } from '../api/formats.js';
import { stemsOf } from '../api/render.js';
import { KilotoneError } from '../base/error.js';
import { safeStem, trackStem } from '../base/file-names.js';
import { AUDIO_EXTENSIONS } from './audio-file.js';
import { renderAll } from './batch.js';
import { ALL_FLAG, LOAD_FLAGS, optionsFrom, PLAY_FLAGS } from './flags.js';
import { isLink, nameOf, readAllPieces, readPiece, statsOf } from './input.js';
import { protectInput } from './replacing.js';
import { about, reportError, UsageError, warn } from './report.js';

const TEXT_EXTENSIONS = ['.json', '.js', '.mjs', '.ts', '.h', '.url', '.txt'];

// In characters, of up to four bytes each.

/** A folder stands for the files in it that have a known extension. @param {string} input */
function filesIn(input) {
  if (!statsOf(input)?.isDirectory()) return [input];
  const extensions = [...TEXT_EXTENSIONS, ...FORMATS.flatMap(({ extensions = [] }) => extensions)];
  /** @param {string} name */
  const isKnown = (name) =>
    extensions.includes(extname(name).toLowerCase()) ||
    FORMATS.some(({ namePattern }) => namePattern?.test(name));
  const files = readdirSync(input)
    .filter((name) => !name.startsWith('.') && isKnown(name))
    .map((name) => join(input, name))
    .filter((path) => !statsOf(path)?.isDirectory());
  if (!files.length)
    reportError(new KilotoneError('empty', `${input}: the folder holds nothing to render`));
  return files;
}

/** @param {string} input */
const fileNameOf = (input) => (input === '-' ? 'stdin' : isLink(input) ? 'link' : basename(input));

/**
 * A WAV file's name for each, all different even where letter case is ignored.
 * @param {{ stem: string, longer: string }[]} choices
 */
function outputNames(choices) {
  const taken = new Set();
  return choices.map(({ stem: first, longer }) => {
    let stem = first;
    for (let n = 1; taken.has(stem.toLowerCase()); n++) stem = n > 1 ? `${longer}-${n}` : longer;
    taken.add(stem.toLowerCase());
    return `${stem}.wav`;
  });
}

/** @param {string} input */
function wholeFile(input) {
  const longer = fileNameOf(input);
  return { input, label: nameOf(input), stem: parse(longer).name, longer };
}

/**
 * The pieces of several files have their file's name before their own.
 * @param {string[]} inputs
 * @param {import('../core/options.js').LoadOptions} options
 */
async function allPieces(inputs, options) {
  const found = [];
  for (const input of inputs) {
    const file = wholeFile(input);
    const pieces = (await readAllPieces(input, options).catch(reportError)) ?? [];
    for (const { piece, label } of pieces) {
      const own = safeStem(piece.name);
      const stem = inputs.length > 1 ? `${file.stem}-${own}` : own;
      const isAlone = pieces.length === 1 && inputs.length > 1;
      found.push({ ...file, piece, label, ...(!isAlone && { stem, longer: stem }) });
    }
  }
  return found;
}

/**
 * A task for each track of each song. Those of several have their song's name before their own.
 * @param {(ReturnType<typeof wholeFile> & { piece?: import('../engines/engine.js').Piece })[]} items
 * @param {import('../core/options.js').Options} options
 */
async function stemsIn(items, options) {
  /** @type {((typeof items)[number] & { options: typeof options })[]} */
  const found = [];
  for (const item of items) {
    await about(item.label, async () => {
      const piece = item.piece ?? (await readPiece(item.input, options));
      warn(item.label, piece.warnings);
      for (const { track, name } of stemsOf(piece)) {
        const own = trackStem(track, name);
        const stem = items.length > 1 ? `${item.stem}-${own}` : own;
        const label = `${item.label}: track ${track + 1}`;
        found.push({
          ...item,
          piece: { ...piece, warnings: [] },
          label,
          stem,
          longer: stem,
          options: { ...options, track },
        });
      }
    }).catch(reportError);
  }
  return found;
}

/** @type {import('./main.js').Command} */
export const renderCommand = {
  usage: 'render IN... -o OUT',
  summary: 'writes WAV to a file, a folder or -; with ffmpeg, also mp3 ogg opus flac m4a',
  inputs: 'several',
  flags: {
    output: {
      short: 'o',
      value: 'OUT',
      help: 'a folder if there are several inputs or pieces, or IN is one',
    },
    ...PLAY_FLAGS,
    ...LOAD_FLAGS,
    all: ALL_FLAG,
    stems: { help: 'songs: a file for each track, in the folder OUT' },
  },

  async run(given, flags) {
    const options = await optionsFrom(flags);
    const { output } = flags;
    const outputStats = output === '-' ? undefined : statsOf(output);
    const isBatch =
      flags.all || flags.stems || given.length > 1 || statsOf(given[0])?.isDirectory();
    if (!isBatch && !outputStats?.isDirectory() && !/[/\\]$/.test(output)) {
      if (output === '-' && process.stdout.isTTY)
        throw new UsageError('a terminal cannot show a WAV file');
      return renderAll([{ ...wholeFile(given[0]), output, options }]);
    }

    const isFileName =
      !outputStats && AUDIO_EXTENSIONS.some((one) => output.toLowerCase().endsWith(one));
    if (output === '-' || outputStats?.isFile() || isFileName) {
      throw new UsageError(
        `several ${flags.stems ? 'tracks' : flags.all ? 'pieces' : 'inputs'} need a folder to go to, not ${output}`,
      );
    }
    const inputs = given.flatMap(filesIn);
    // One thread's output could be what another has yet to read.
    inputs.forEach(protectInput);
    const pieces = flags.all ? await allPieces(inputs, options) : inputs.map(wholeFile);
    const items = flags.stems ? await stemsIn(pieces, options) : pieces;
    if (!items.length) return undefined;
    await about(output, async () => mkdirSync(output, { recursive: true }));
    const names = outputNames(items);
    return renderAll(
      items.map((item, i) => ({ options, ...item, output: join(output, names[i]) })),
    );
  },
};
