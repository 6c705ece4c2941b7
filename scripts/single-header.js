// node scripts/single-header.js OUT.h SOURCE.c...: joins the C into a library of one file.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const [output, ...sources] = process.argv.slice(2);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const included = new Set();

/**
 * Adds a file to a list, after those of our headers that it needs and no earlier file did.
 * @param {string} path
 * @param {{ path: string, text: string }[]} files
 */
function gather(path, files) {
  if (included.has(path)) return;
  included.add(path);
  const text = readFileSync(path, 'utf8').replace(/^#include "(.+)".*\n/gm, (_, name) => {
    gather(join('wasm', name), files);
    return '';
  });
  files.push({ path, text: `// ---- ${path}\n\n${text}\n` });
}

/** @param {string[]} paths */
function filesFor(paths) {
  /** @type {{ path: string, text: string }[]} */
  const files = [];
  for (const path of paths) gather(path, files);
  return files;
}

/** @param {{ text: string }[]} files */
const textOf = (files) => files.map(({ text }) => text).join('');

/** @type {(text: string, pattern: RegExp) => string[]} */
const captures = (text, pattern) => [
  ...new Set(Array.from(text.matchAll(pattern), (match) => match[1])),
];

/** @param {string} text */
const withoutComments = (text) => text.replace(/\/\/.*/g, '');

/** What is declared outside functions: clang-format starts just that in column 1. @param {string} code */
function namesAtFileScope(code) {
  const enums = captures(code, /^(?:typedef )?enum\b[^{;()]*\{([^}]*)\}/gm).join(',');
  return [
    ...captures(code, /^\w[\w *]*[ *](\w+)(?:\((?![*(])|\[| =|;)/gm),
    ...captures(code, /^(?:typedef .*)?\} (\w+)/gm),
    ...captures(code, /^(?:typedef )?(?:struct|union|enum) (\w+)/gm),
    ...captures(code, /^typedef [^(\n]*\(\*(\w+)\)/gm),
    ...captures(enums, /(?:^|,)\s*([A-Z]\w*)/gi),
  ];
}

/** @type {(names: string[], line: (name: string) => string) => string} */
const lines = (names, line) => names.map(line).join('\n');

/** @param {string} text */
const wordsIn = (text) => new Set(captures(withoutComments(text), /(\w+)/g));

/**
 * Gives the chosen names in some code a prefix, and ends the life of its macros with it.
 * @param {string} text
 * @param {string} prefix
 * @param {(name: string) => boolean} isChosen
 */
function enclosed(text, prefix, isChosen) {
  const code = withoutComments(text);
  const macros = captures(code, /^#define (\w+)\b(?! kt__)/gm);
  const names = [...new Set(namesAtFileScope(code))].filter(
    (name) => !/^(kt_|KT_|_)/.test(name) && !macros.includes(name) && isChosen(name),
  );
  return `${lines(names, (name) => `#define ${name} ${prefix}${name}`)}

${text}
${lines([...names, ...macros], (name) => `#undef ${name}`)}

`;
}

const declarations = textOf(filesFor(['wasm/kilotone.h', 'wasm/native/pieces.h']));
const files = filesFor(sources);
const headers = textOf(files.filter(({ path }) => path.endsWith('.h')));
const [publicWords, sharedWords] = [declarations, headers].map(wordsIn);

// A name that no header has belongs to its file, and so can be in several.
const bodies = files
  .filter(({ path }) => path.endsWith('.c'))
  .map(({ path, text }) => {
    const prefix = `kt__${path.replace(/^wasm.|\.c$/g, '').replace(/\W/g, '_')}__`;
    return enclosed(text, prefix, (name) => !publicWords.has(name) && !sharedWords.has(name));
  });
const implementation = enclosed(
  headers + bodies.join(''),
  'kt__',
  (name) => sharedWords.has(name) && !publicWords.has(name),
);
// These go before the private names are defined. One that follows an #if is not on every platform.
const systemHeaders = captures(implementation, /(?<!^#if.*\n)^#include <(.+)>/gm);

const text = `// kilotone ${version} as a single-header C library, generated from wasm/. See docs/native.md.
//
// Include it anywhere, from C or C++. In one C file, define KILOTONE_IMPLEMENTATION first.
//
${readFileSync('LICENSE', 'utf8').trim().replace(/^/gm, '// ').replace(/ $/gm, '')}

${declarations}
#if defined(KILOTONE_IMPLEMENTATION) && !defined(KT_IMPLEMENTED)
#define KT_IMPLEMENTED
#if defined(__cplusplus)
#error "kilotone is written in C: define KILOTONE_IMPLEMENTATION in a .c file, not in C++"
#elif !defined(__GNUC__) && !defined(__clang__)
#error "kilotone's implementation needs the vector extensions of GCC or Clang"
#else

${lines(systemHeaders, (name) => `#include <${name}>`)}
#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

// Without fused multiply-adds, every platform computes the same bits.
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__FP_FAST_FMAF)
#pragma GCC push_options
#pragma GCC optimize("fp-contract=off")
#endif

// Private names get a prefix, so that they do not meet those of the program.
${implementation}
#if defined(__clang__)
#pragma STDC FP_CONTRACT DEFAULT
#elif defined(__FP_FAST_FMAF)
#pragma GCC pop_options
#endif

#endif
#endif
`;
mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, text.replace(/\n{3,}/g, '\n\n'));
