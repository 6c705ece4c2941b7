import { kindOf } from '../api/kinds.js';
import { checkScriptOptions, packPlans } from '../pack/index.js';
import { planPiece } from '../pack/plan.js';
import { ALL_FLAG, ignoredFlags, LOAD_FLAGS, optionsFrom, PLAY_FLAGS } from './flags.js';
import { nameOf, readAllPieces, readPiece } from './input.js';
import { writeOut, writeOutput } from './output.js';
import { PACKED_SORT } from './replacing.js';
import { about, printable, say, UsageError, warn } from './report.js';
import { table } from './table.js';

/** @import { Plan } from '../pack/plan.js' */

/** @param {number} count */
const bytes = (count) => `${count.toLocaleString('en')} bytes`;

/** @type {import('./main.js').Command} */
export const packCommand = {
  usage: 'pack IN... -o OUT.js',
  summary: 'writes one small script that plays the inputs in a game',
  inputs: 'several',
  flags: {
    output: { short: 'o', value: 'OUT.js', help: 'a file, or -' },
    target: { value: 'js|wasm', help: 'js is smaller, wasm takes every piece (js if it can)' },
    name: { value: 'NAME', help: 'of the function that the script defines (song)' },
    module: { help: 'an ES module that exports the function, and with --all each index by name' },
    ...Object.fromEntries(Object.entries(PLAY_FLAGS).filter(([, { isLive }]) => !isLive)),
    ...LOAD_FLAGS,
    all: ALL_FLAG,
  },

  async run(inputs, { output, target, name = 'song', module, ...flags }) {
    const options = await optionsFrom(flags);
    try {
      checkScriptOptions({ target, name });
    } catch (error) {
      throw new UsageError(`--${/** @type {Error} */ (error).message}`);
    }

    /** @type {Plan[]} */
    const plans = [];
    /** @type {string[]} */
    const heeded = [];
    for (const input of inputs) {
      const pieces = flags.all
        ? await readAllPieces(input, options)
        : [
            {
              label: nameOf(input),
              piece: await about(nameOf(input), () => readPiece(input, options)),
            },
          ];
      for (const { label, piece } of pieces) {
        heeded.push(...kindOf(piece).options);
        const plan = await about(label, () => planPiece(piece, options, target));
        warn(label, [...piece.warnings, ...plan.warnings]);
        plans.push(plan);
      }
    }
    for (const flag of ignoredFlags(options, heeded))
      say(`warning: ${flag} applies to none of the inputs`);

    const packed = await packPlans(plans, { target, name, module });
    await writeOutput(output, PACKED_SORT, (write) => write(packed.code));
    const sizes = `${bytes(packed.code.length)}, ${bytes(packed.deflatedBytes)} deflated`;
    say(`${output === '-' ? 'standard output' : output}: target ${packed.target}, ${sizes}`);
    if (!flags.all) return;
    const names = module ? packed.names : plans.map((plan) => plan.name);
    const indices = table(names.map((one, index) => [String(index), printable(String(one))]));
    if (output === '-') process.stderr.write(indices);
    else await writeOut(indices);
  },
};
