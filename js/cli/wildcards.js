// Windows leaves it to each program to expand * and ? in its arguments.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isLink } from './input.js';

/** @param {string} folder */
function namesIn(folder) {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/**
 * @param {string} pattern
 * @returns {string[]}
 */
function matchesOf(pattern) {
  if (!/[*?]/.test(pattern) || dirname(pattern) === pattern)
    return existsSync(pattern) ? [pattern] : [];
  const last = basename(pattern);
  const source = last
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const expression = new RegExp(`^${last.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'iu');
  return matchesOf(dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter((name) => expression.test(name))
      .map((name) => join(folder, name)),
  );
}

/** As a shell does: a pattern that matches nothing stays as it is. @param {string} input */
export function expandWildcards(input) {
  const matches = /[*?]/.test(input) && !isLink(input) ? matchesOf(input) : [];
  return matches.length ? matches : [input];
}
