// Finds a link in text as people paste it, and unpacks it: ours, or another program's.

import { KilotoneError } from '../base/error.js';
import { ENGINES } from '../engines/index.js';
import { LINK_START } from './frame.js';
import { unpackPiece } from './pieces.js';

/** @import { LinkForm } from '../engines/engine.js' */

// Words after a link that was wrapped over lines cannot be told from it, except by trying.
const MOST_STRAY_WORDS = 40;

// Each try reads the whole link, so a very long one gets fewer.
const MOST_TRIED_CHARACTERS = 2 ** 25;

// Between the # and a link, these ask the tracker for its listening page, and for its editor.
export const LISTEN = 'listen=';
export const EDIT = 'edit=';

// A link follows a # or one of these words, or opens the text after any quotes or Markdown. Ours can
// be told anywhere.
const BEFORE_LINK =
  /^[\s"'<>`*_([]*#?|#|%23|(?:data|listen|edit)(?:=|%3[dD])|(?<![a-zA-Z\d])(?=kt\d[a-zA-Z\d]{9})/g;

/** @type {LinkForm[]} */
const LINK_FORMS = [
  { name: 'kilotone', start: LINK_START, unpack: unpackPiece },
  ...ENGINES.flatMap(({ links = [] }) => links),
];

/** The links of other programs that can be written too. */
export const LINK_WRITERS = LINK_FORMS.flatMap(({ name, writer }) =>
  writer ? { name, ...writer } : [],
);

/**
 * The first link in the text: its form, and its fragment as the words that may belong to it.
 * @param {string} text
 */
export function findLink(text) {
  for (const { 0: lead, index } of text.matchAll(BEFORE_LINK)) {
    const start = index + lead.length;
    const form = LINK_FORMS.find((one) => one.start.test(text.slice(start, start + 16)));
    if (!form) continue;
    // Mail quotes a wrapped line with >.
    const [run] = text
      .slice(start)
      .replace(/\n[> ]+/g, '\n')
      .split(/[^\w\s+/=%-]|\n\n/, 1);
    return { form, words: run.trim().split(/\s+/) };
  }
  return undefined;
}

/** @param {string} text */
const decodePercent = (text) =>
  text.replace(/%(?:25)?([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

/** @param {{ form: LinkForm, words: string[] }} link */
export async function unpackLink({ form, words }) {
  const characters = words.reduce((sum, word) => sum + word.length, 0);
  const tries = Math.min(MOST_STRAY_WORDS, Math.ceil(MOST_TRIED_CHARACTERS / characters));
  const counts = Array.from({ length: tries }, (_, i) => words.length - i);
  for (const count of new Set([1, ...counts.filter((one) => one > 0)])) {
    const fragment = decodePercent(words.slice(0, count).join('')).replace(/\s/g, '');
    const source = /^[\w+/=-]+$/.test(fragment) && (await form.unpack(fragment));
    if (source) return source;
  }
  throw new KilotoneError('truncated', `the ${form.name} link is cut short or damaged`);
}
