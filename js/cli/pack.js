import { kindOf } from '../kinds/index.js';
import { checkScriptOptions, packPlans } from '../pack/index.js';
import { planPiece } from '../pack/plan.js';
import { checkInputs, nameOf, withPiece } from './input.js';
import { writeOutput } from './output.js';
import { optionsFrom, renderCommand } from './render.js';
import { say, UsageError, warn } from './report.js';

/** @import { Plan } from '../pack/plan.js' */

const { rate, seconds, loops, note, hold, set, def, variant } = renderCommand.flags;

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
    module: { help: 'an ES module that exports the function' },
    ...{ rate, seconds, loops, note, hold, set, def, variant },
  },

  async run(inputs, { output, target, name = 'song', module, ...flags }) {
    const options = await optionsFrom(flags);
    try {
      checkScriptOptions({ target, name });
    } catch (error) {
      throw new UsageError(`--${/** @type {Error} */ (error).message}`);
    }
    checkInputs(inputs, output);

    /** @type {Plan[]} */
    const plans = [];
    const heeded = ['rate', 'seconds'];
    for (const input of inputs) {
      const plan = await withPiece(input, (piece) => {
        heeded.push(...kindOf(piece).options);
        return planPiece(piece, options, target);
      });
      warn(nameOf(input), plan.warnings);
      plans.push(plan);
    }
    const ignored = Object.keys(options).filter((flag) => !heeded.includes(flag));
    for (const flag of ignored) say(`warning: --${flag} applies to none of the inputs`);

    const packed = await packPlans(plans, { target, name, module });
    await writeOutput(output, (write) => write(packed.code));
    const sizes = `${bytes(packed.code.length)}, ${bytes(packed.deflatedBytes)} deflated`;
    say(`${output === '-' ? 'standard output' : output}: target ${packed.target}, ${sizes}`);
  },
};
