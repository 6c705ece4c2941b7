// Builds dist/tracker.html, which is web/index.html with its styles and its script inside, and
// dist/kilotone-player.js.

import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { minifySync } from 'vite';

/** @import { BuildOptions } from 'esbuild' */

/** @type {(entry: string, options: BuildOptions) => Promise<string>} */
async function bundled(entry, options) {
  const { outputFiles } = await build({ ...options, entryPoints: [entry], write: false });
  return outputFiles[0].text;
}

/**
 * A classic script, because a page from file:// cannot start a module as a worker. It finds its own
 * text as that of a function, which works from any origin and inside a user's bundle too.
 * @type {(entry: string, options: BuildOptions) => Promise<string>}
 */
async function scriptOf(entry, options) {
  const define = { PLAYER_STYLE: JSON.stringify(await bundled('web/styles/player.css', options)) };
  const body = await bundled(entry, { ...options, define, format: 'iife' });
  return `(function wholeScript(){${body}})();\n`;
}

/** @param {BuildOptions} options */
export async function bundleTracker(options) {
  const style = await bundled('web/styles/index.css', options);
  // A second minifier saves 6 kB of the gzipped file.
  const { code, errors } = minifySync('tracker.js', await scriptOf('web/main.js', options), {
    compress: { target: 'es2022' },
  });
  if (errors.length) throw new Error(errors[0].message);
  // HTML changes some control characters, and after "<!--" it can miss the tag that ends the script.
  const safeScript = code.replace(
    /[^\n -~]|<(?=\/script|!--)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const page = readFileSync('web/index.html', 'utf8')
    .replace(/<link rel="stylesheet".*>/, () => `<style>${style}</style>`)
    .replace('<script src="main.js">', () => `<script>${safeScript}`);
  writeFileSync('dist/tracker.html', page);
}

/** @param {BuildOptions} options */
export async function bundleElement(options) {
  writeFileSync('dist/kilotone-player.js', await scriptOf('web/element.js', options));
}
