import { kindOf } from '../api/kinds.js';
import { checkScriptOptions, packPlans, planItem, soundsOf } from '../pack/index.js';
import { ALL_FLAG, ignoredFlags, LOAD_FLAGS, optionsFrom, PLAY_FLAGS } from './flags.js';
import { nameOf, readAllPieces, readPiece } from './input.js';
import { writeOut, writeOutput } from './output.js';
import { PACKED_SORT } from './replacing.js';
import { about, printable, say, UsageError, warn } from './report.js';
import { table } from './table.js';

/** @import { Item, Packed } from '../pack/index.js' */

/** @param {number} count */
const bytes = (count) => `${count.toLocaleString('en')} bytes`;

const RETURNED = {
  buffer: 'an AudioBuffer',
  promise: 'a promise of an AudioBuffer',
  node: 'a node',
};

// A Sonant song of this many frames, over all its tracks, takes about 100 ms.
const MOST_FRAMES_AT_ONCE = 1e7;

/**
 * @param {Omit<Packed, 'warnings'>} packed
 * @param {Item[]} items
 */
function breakdownTable({ target, breakdown: { player, engines, pieces } }, items) {
  const rows = [
    [player, '', target === 'js' ? 'shared code' : 'the WASM player'],
    ...Object.entries(engines).map(([engine, size]) => [size, '', `code for ${engine}`]),
    ...pieces.map((size, index) => [size, index, items[index].label]),
  ];
  const width = Math.max('bytes'.length, ...rows.map(([size]) => size.toLocaleString('en').length));
  return table(
    [['bytes', 'index', 'part'], ...rows].map(([size, index, part]) => [
      size.toLocaleString('en').padStart(width),
      String(index),
      printable(String(part)),
    ]),
  );
}

/** @type {import('./main.js').Command} */
export const packCommand = {
  usage: 'pack IN... -o OUT.js',
  summary: 'writes one small script that plays the inputs in a game',
  inputs: 'several',
  flags: {
    output: { short: 'o', value: 'OUT.js', help: 'a file, or -' },
    target: { value: 'js|wasm', help: 'js is smaller, wasm takes every piece (js if it can)' },
    name: { value: 'NAME', help: 'of the function that the script defines (song)' },
    module: { help: 'an ES module that exports the function, and the index of each named piece' },
    stream: { help: 'the function returns a node that starts at once, and loops' },
    sliced: { help: 'it returns a promise even for plain Sonant, so as not to hold up a game' },
    smallest: { help: 'gives up speed for bytes' },
    vary: { help: 'a ZzFX effect has a new pitch at each call, by its randomness' },
    ...Object.fromEntries(Object.entries(PLAY_FLAGS).filter(([, { isLive }]) => !isLive)),
    ...LOAD_FLAGS,
    all: ALL_FLAG,
  },

  async run(
    inputs,
    { output, target, name = 'song', module, stream, sliced, smallest, vary, ...flags },
  ) {
    const options = await optionsFrom(flags);
    const script = { target, name, module, stream, sliced, smallest };
    try {
      checkScriptOptions({ ...options, ...script });
    } catch (error) {
      throw new UsageError(`--${/** @type {Error} */ (error).message}`);
    }

    /** @type {Item[]} */
    const items = [];
    for (const input of inputs) {
      const label = nameOf(input);
      if (flags.all) items.push(...(await readAllPieces(input, options)));
      else items.push({ label, piece: await about(label, () => readPiece(input, options)) });
    }
    const heeded = items.flatMap(({ piece }) => kindOf(piece).options);
    const playing = { ...options, stream, vary };
    if (!flags.all) items.push(...soundsOf(items, playing));
    const plans = [];
    for (const item of items) {
      const plan = await about(item.label, () => planItem(item, playing, items.length));
      warn(item.label, [...item.piece.warnings, ...plan.warnings]);
      plans.push(plan);
    }
    for (const flag of ignoredFlags(options, heeded))
      say(`warning: ${flag} applies to none of the inputs`);

    const packed = await packPlans(plans, script);
    await writeOutput(output, PACKED_SORT, (write) => write(packed.code));
    if (packed.fallback) say(packed.fallback);
    const sizes = `${bytes(packed.code.length)}, ${bytes(packed.deflatedBytes)} deflated`;
    say(`${output === '-' ? 'standard output' : output}: target ${packed.target}, ${sizes}`);
    process.stderr.write(breakdownTable(packed, items));
    const isLong = plans.some(
      ({ piece, frames }) =>
        piece.kind === 'song' && frames * piece.song[1].length > MOST_FRAMES_AT_ONCE,
    );
    const advice =
      isLong && packed.returns === 'buffer'
        ? ', and holds the thread until it has; --sliced does not'
        : '';
    say(`${name}() returns ${RETURNED[packed.returns]}${advice}`);
    if (!flags.all) return;
    const names = module ? packed.names : items.map(({ piece }) => piece.name);
    const indices = table(names.map((one, index) => [String(index), printable(String(one))]));
    if (output === '-') process.stderr.write(indices);
    else await writeOut(indices);
  },
};
