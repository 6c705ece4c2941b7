import { extname } from 'node:path';
import { convert } from '../convert.js';
import { KINDS } from '../kinds/index.js';
import { withPiece } from './input.js';
import { writeOutput } from './output.js';
import { UsageError } from './report.js';

const EXTENSIONS = [...new Set(KINDS.flatMap(({ writers }) => Object.keys(writers)))];

/** @type {import('./main.js').Command} */
export const convertCommand = {
  usage: 'convert IN -o OUT',
  summary: `writes another format: ${EXTENSIONS.join(' ')}`,
  inputs: 'one',
  flags: {
    output: { short: 'o', value: 'OUT', help: 'a file, whose extension gives the format, or -' },
    to: { value: 'EXTENSION', help: 'the format, whatever the name (json for -)' },
  },

  async run([input], { output, to = output === '-' ? 'json' : extname(output) }) {
    const extension = `.${to.replace(/^\./, '').toLowerCase()}`;
    if (!EXTENSIONS.includes(extension)) {
      throw new UsageError(
        `cannot tell what to write to ${output}: the formats are ${EXTENSIONS.join(' ')}`,
      );
    }
    const data = await withPiece(input, (piece) => convert(piece, extension));
    await writeOutput(output, (write) => write(data));
  },
};
