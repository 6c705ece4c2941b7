import { toLink } from '../api/link.js';
import { LINK_WRITERS } from '../link/find.js';
import { LOAD_FLAGS, optionsFrom } from './flags.js';
import { nameOf, withPiece } from './input.js';
import { writeOut } from './output.js';
import { warn } from './report.js';

// Past this, Discord turns a link into an attachment.
const LONGEST_SAFE_LINK = 2000;

/** @type {import('./main.js').Command} */
export const linkCommand = {
  usage: 'link IN',
  summary: 'prints a link that holds the whole piece',
  inputs: 'one',
  flags: {
    base: { value: 'URL', help: 'the page that the link opens (the tracker on this machine)' },
    listen: { help: 'a link that opens the listening page, not the editor' },
    ...Object.fromEntries(
      LINK_WRITERS.map(({ option, name }) => [
        option,
        { help: `a link that ${name}'s tracker opens` },
      ]),
    ),
    ...LOAD_FLAGS,
  },

  async run([input], { base, ...flags }) {
    const fragment = await withPiece(input, await optionsFrom(flags), (piece) =>
      toLink(piece, flags),
    );
    const foreign = LINK_WRITERS.find(({ option }) => flags[option]);
    const page = base ?? foreign?.url ?? new URL('tracker.html', import.meta.url).href;
    const link = `${page.split('#')[0]}${foreign?.lead ?? '#'}${fragment}`;
    if (link.length > LONGEST_SAFE_LINK) {
      const risk = `some chat programs cut or wrap up links of over ${LONGEST_SAFE_LINK.toLocaleString('en')}`;
      warn(nameOf(input), [`the link has ${link.length} characters, and ${risk}`]);
    }
    await writeOut(`${link}\n`);
  },
};
