// Finds the pieces that are written as data: in a text, or as a value.

import { nestedIn, searchText } from '../base/search.js';
import { ENGINES } from '../engines/index.js';
import { GUESS, SONG } from '../engines/priorities.js';
import { instrumentForm } from './instrument.js';
import { emptySongForm, songForm } from './song.js';

/**
 * @import { Literal } from '../base/search.js'
 * @import { LoadOptions } from '../core/options.js'
 * @import { Entry, Form } from '../engines/engine.js'
 *
 * @typedef {Entry & { value: unknown, rank: number, isGuess: boolean }} Match
 */

/** @type {Form[]} */
const FORMS = [
  songForm,
  emptySongForm,
  instrumentForm,
  ...ENGINES.flatMap(({ forms = [] }) => forms),
].sort((a, b) => a.priority - b.priority);

/**
 * @param {Literal} literal
 * @param {LoadOptions} options
 * @returns {Match | undefined}
 */
export function matchLiteral(literal, options) {
  const { name, value, callees, isArguments } = literal;
  const form = FORMS.find(
    ({ callee, matches }) =>
      (callee ? callees.some((one) => callee.test(one)) : !isArguments) &&
      matches(literal, options),
  );
  if (!form) return undefined;
  const { priority, rank = priority } = form;
  return { name, value, rank, isGuess: priority >= GUESS, read: () => form.read(literal, options) };
}

/** The first of the lowest rank. @param {Match[]} matches */
const best = (matches) => matches.reduce((least, one) => (one.rank < least.rank ? one : least));

/**
 * The pieces in a text, without the instruments that its songs name.
 * @param {string} text
 * @param {LoadOptions} options
 */
export function piecesInText(text, options) {
  /** @type {Match[]} */
  const matches = [];
  const error = searchText(text, (literal) => {
    const match = matchLiteral(literal, options);
    if (match) matches.push(match);
    return Boolean(match);
  });
  if (!matches.length) return { error };
  const songs = matches.length > 1 ? matches.filter(({ rank }) => rank <= SONG) : [];
  const inSongs = nestedIn(
    songs
      .flatMap(({ value }) => Object.values(Object(value)))
      .filter((part) => typeof part === 'object'),
  );
  const sure = matches.filter(({ isGuess, value }) => !isGuess && !inSongs.has(value));
  const entries = sure.length ? sure : [best(matches)];
  const usual = best(entries);
  const isPicked = (/** @type {Match} */ { name }) => name !== undefined && name === options.pick;
  if (!entries.some(isPicked)) entries.push(...matches.filter(isPicked).slice(0, 1));
  return { archive: { entries, usual }, hasSong: usual.rank <= SONG, error };
}
