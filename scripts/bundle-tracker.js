// Builds dist/tracker.html: web/index.html with its styles and its script inside.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** @param {import('esbuild').BuildOptions} options */
export async function bundleTracker(options) {
  const [style, script] = await Promise.all(
    ['web/styles/index.css', 'web/main.js'].map(async (entry) => {
      // A classic script, because a page from file:// cannot start a module as a worker.
      const built = await build({
        ...options,
        entryPoints: [entry],
        format: 'iife',
        write: false,
      });
      return built.outputFiles[0].text;
    }),
  );
  // esbuild sees to "</script", but after "<!--" a parser could miss the tag that ends the script.
  const safeScript = script.replaceAll('<!--', '\\x3c!--');
  const page = readFileSync('web/index.html', 'utf8')
    .replace(/<link rel="stylesheet".*>/, () => `<style>${style}</style>`)
    .replace('<script src="main.js">', () => `<script>${safeScript}`);
  mkdirSync('dist', { recursive: true });
  writeFileSync('dist/tracker.html', page);
}
