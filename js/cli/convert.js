import { extname } from 'node:path';
import { convert, writtenExtensions } from '../api/convert.js';
import { LOAD_FLAGS, optionsFrom } from './flags.js';
import { withPiece } from './input.js';
import { writeOutput } from './output.js';
import { pieceSort } from './replacing.js';
import { UsageError } from './report.js';

const EXTENSIONS = writtenExtensions();

/** @type {import('./main.js').Command} */
export const convertCommand = {
  usage: 'convert IN -o OUT',
  summary: `writes another format: ${EXTENSIONS.join(' ')}`,
  inputs: 'one',
  flags: {
    output: { short: 'o', value: 'OUT', help: 'a file, whose extension gives the format, or -' },
    to: { value: 'EXTENSION', help: 'the format, whatever the name (json for -)' },
    ...LOAD_FLAGS,
  },

  async run([input], { output, to = output === '-' ? 'json' : extname(output), ...flags }) {
    const extension = `.${to.replace(/^\./, '').toLowerCase()}`;
    if (!EXTENSIONS.includes(extension)) {
      throw new UsageError(
        `cannot tell what to write to ${output}: the formats are ${EXTENSIONS.join(' ')}`,
      );
    }
    const data = await withPiece(input, await optionsFrom(flags), (piece) =>
      convert(piece, extension),
    );
    await writeOutput(output, pieceSort(extension, data), (write) => write(data));
  },
};
