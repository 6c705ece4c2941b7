// Builds dist/tracker.html: web/index.html with its styles, its script and the example songs inside.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { load } from '../js/index.js';
import { engineName } from '../js/song/instruments.js';

const SONGS = 'examples/songs';

/** @param {string} name of a file in SONGS */
async function example(name) {
  const piece = await load(readFileSync(join(SONGS, name)), { name });
  if (piece.kind !== 'song') throw new Error(`${name} is not a song`);
  const [, tracks, extras] = piece.song;
  const words = basename(name, '.json').replaceAll('-', ' ');
  return {
    title: extras?.title ?? words[0].toUpperCase() + words.slice(1),
    engines: [...new Set(tracks.map(([instrument]) => engineName(instrument)))],
    song: JSON.stringify(piece.song),
  };
}

/** @param {import('esbuild').BuildOptions} options */
export async function bundleTracker(options) {
  const names = existsSync(SONGS)
    ? readdirSync(SONGS).filter((name) => name.endsWith('.json'))
    : [];
  const define = { EXAMPLE_SONGS: JSON.stringify(await Promise.all(names.sort().map(example))) };
  const [style, script] = await Promise.all(
    ['web/styles/index.css', 'web/main.js'].map(async (entry) => {
      // A classic script, because a page from file:// cannot start a module as a worker.
      const built = await build({
        ...options,
        entryPoints: [entry],
        format: 'iife',
        define,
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
