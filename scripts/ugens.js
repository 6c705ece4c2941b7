// node scripts/ugens.js: writes the table of UGens in docs/synthdef.md from the engine's own.
// node scripts/ugens.js CENSUS.tsv: prints how many of a census's defs the engine has the UGens for.

import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const TABLE = new URL('../wasm/synthdef/table.c', import.meta.url);
export const PAGE = new URL('../docs/synthdef.md', import.meta.url);

/** @returns {[string, string[]][]} each family and its UGens */
export function ugenFamilies() {
  const families = readFileSync(TABLE, 'utf8').matchAll(/\/\* (.+?) \*\/((?:[\s\\]*X\(\w+\))+)/g);
  return [...families].map(([, family, list]) => [
    family,
    [...list.matchAll(/X\((\w+)\)/g)].map(([, name]) => name),
  ]);
}

/** The page as it should be, with the table padded as the formatter would. */
export function currentPage() {
  const rows = ugenFamilies().map(([family, names]) => [family, names.join(', ')]);
  const widths = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = [['family', 'UGens'], widths.map((width) => '-'.repeat(width)), ...rows].map(
    (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`,
  );
  const page = readFileSync(PAGE, 'utf8');
  const table = /^\| family +\| UGens +\|\n(\|.*\n)*/m;
  if (!table.test(page)) throw new Error('docs/synthdef.md has no table of UGens');
  return page.replace(table, lines.join(''));
}

/**
 * @param {string} census lines of a number of defs, a tab, and the UGens that each of them uses
 * @param {string[]} [ugens] those to count on: the engine's
 * @returns {{ defs: number, playable: number, lacking: [string, number][] }} `lacking` has each
 *   UGen that the engine lacks with the number of defs that use it, the most used first
 */
export function coverage(census, ugens = ugenFamilies().flatMap(([, names]) => names)) {
  const known = new Set(ugens);
  /** @type {Map<string, number>} */
  const lacking = new Map();
  let [defs, playable] = [0, 0];
  for (const [, count, names] of census.matchAll(/^(\d+)\t(.*)/gm)) {
    const unknown = names.split(' ').filter((name) => !known.has(name));
    for (const name of unknown) lacking.set(name, (lacking.get(name) ?? 0) + Number(count));
    defs += Number(count);
    if (!unknown.length) playable += Number(count);
  }
  return { defs, playable, lacking: [...lacking].sort((a, b) => b[1] - a[1]) };
}

/** The UGens of a census, the most used first. @param {string} census */
export function mostUsed(census) {
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const [, count, names] of census.matchAll(/^(\d+)\t(.*)/gm))
    for (const name of names.split(' ')) uses.set(name, (uses.get(name) ?? 0) + Number(count));
  return [...uses].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).map(([name]) => name);
}

/** @param {string} path */
function printCoverage(path) {
  const { defs, playable, lacking } = coverage(readFileSync(path, 'utf8'));
  const share = ((100 * playable) / defs).toFixed(1);
  console.log(`${playable} of ${defs} defs (${share}%) use only UGens that kilotone has.`);
  console.log(`It lacks: ${lacking.map(([name, count]) => `${name} (${count})`).join(', ')}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (process.argv[2]) printCoverage(process.argv[2]);
  else writeFileSync(PAGE, currentPage());
}
