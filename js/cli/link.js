import { toLink } from '../link.js';
import { PL_SYNTH_URL } from '../song/pl-synth.js';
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
    'pl-synth': { help: "a link that pl_synth's tracker opens" },
  },

  async run([input], { base, 'pl-synth': plSynth }) {
    const fragment = await withPiece(input, (piece) => toLink(piece, { plSynth }));
    const page = base ?? (plSynth ? PL_SYNTH_URL : new URL('tracker.html', import.meta.url).href);
    const link = `${page.split('#')[0]}#${fragment}`;
    if (link.length > LONGEST_SAFE_LINK) {
      const risk = `some chat programs cut or wrap up links of over ${LONGEST_SAFE_LINK.toLocaleString('en')}`;
      warn(nameOf(input), [`the link has ${link.length} characters, and ${risk}`]);
    }
    await writeOut(`${link}\n`);
  },
};
