// An entry holds the core's binding and the deck twice: as code, and in the worklet's text. If each is
// minified once and set into both letter for letter, the second copy costs next to nothing in gzip.

import { resolve } from 'node:path';
import { build } from 'esbuild';

/** Their modules must import only constants. */
const CLASSES = { Core: 'js/core/core.js', Deck: 'js/player/deck.js' };

/** Properties that no caller, no shared class and no worklet sees, so that they can be shortened. */
const INNER_NAMES =
  /^(runtime|jobFor|controlsFor|inTurn|inspect|ready|build|post|onReport|onFailure|cue|order|options|sounds|loopStart|loopFrames|rowFrames|timeline|rows|beatRows|frameAt|rowAt|stepAt|stepStart|extras|longest)$/;

/** @param {import('esbuild').BuildOptions} options */
async function minified(options) {
  const { outputFiles } = await build({
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** @type {import('esbuild').Plugin} */
const leaveGaps = {
  name: 'leave gaps',
  setup({ onLoad }) {
    for (const [name, path] of Object.entries(CLASSES)) {
      const contents = `export * from ${JSON.stringify(`${resolve(path)}?whole`)};
        export const ${name} = /* @__PURE__ */ GAP_FOR_${name}();`;
      onLoad({ filter: /\.js$/ }, (file) =>
        file.path === resolve(path) && !file.suffix ? { contents, resolveDir: '.' } : undefined,
      );
    }
  },
};

/**
 * The minified code of an entry.
 * @param {string} entry
 */
export async function bundleSharingClasses(entry) {
  let code = await minified({
    entryPoints: [entry],
    plugins: [leaveGaps],
    mangleProps: INNER_NAMES,
  });
  for (const [name, path] of Object.entries(CLASSES)) {
    const contents = `export { ${name} } from './${path}';`;
    const module = await minified({ stdin: { contents, resolveDir: '.' } });
    const body = module.replace(/export\{([\w$]+) as \w+\};\n$/, 'return $1');
    code = code.replace(`GAP_FOR_${name}`, () => `/*@__PURE__*/(()=>{${body}})`);
  }
  return code;
}
