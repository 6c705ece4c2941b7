// Writes the notes of a track as one string: its sequence, then its patterns, with spaces between.
// A character is a step or a row, which zips better than a list of numbers does.

import { stringLiteral } from '../../../base/code.js';
import { PATTERN_ROWS } from '../../../song/score.js';

/** An empty row or step. Rows count from here: a note-off is one less, the lowest note one more. */
export const REST = ','.charCodeAt(0);
export const FIRST_PATTERN = '0'.charCodeAt(0);

/**
 * Patterns that are not played are left out, and those that are equal become one.
 * @param {number[]} rows
 */
export function writeNotes(rows) {
  /** @type {string[]} */
  const patterns = [];
  let sequence = '';
  const end = rows.findLastIndex(Boolean) + 1;
  for (let start = 0; start < end; start += PATTERN_ROWS) {
    const codes = rows.slice(start, start + PATTERN_ROWS).map((note) => REST + note);
    const pattern = String.fromCharCode(...codes).replace(/,+$/, '');
    if (pattern && !patterns.includes(pattern)) patterns.push(pattern);
    sequence += String.fromCharCode(pattern ? FIRST_PATTERN + patterns.indexOf(pattern) : REST);
  }
  return stringLiteral([sequence, ...patterns].join(' '));
}
