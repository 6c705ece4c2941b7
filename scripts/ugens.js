// node scripts/ugens.js: writes the table of UGens in docs/synthdef.md from the engine's own.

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

/** The page as it should be. */
export function currentPage() {
  const rows = ugenFamilies().map(([family, names]) => `| ${family} | ${names.join(', ')} |\n`);
  const table = /(?<=\| family \| UGens \|\n\| --- \| --- \|\n)(\|.*\n)*/;
  return readFileSync(PAGE, 'utf8').replace(table, rows.join(''));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, currentPage());
