// Makes the worklet's code a string, so that an entry needs no second file.

import { mkdirSync, writeFileSync } from 'node:fs';
import { bundleSharingClasses } from './shared-classes.js';

mkdirSync('build/embedded', { recursive: true });
const code = JSON.stringify(await bundleSharingClasses('js/player/worklet.js'));
writeFileSync(
  'build/embedded/worklet.js',
  `/** @type {string} */\nconst code = ${code};\nexport default code;\n`,
);
