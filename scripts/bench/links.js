// How long a stranger's link can keep the caller: each call starts from the link, in a new process.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { toLink } from '../../js/index.js';
import { LARGE_PIECES } from '../large-pieces.js';
import { heading, row, target } from '../measuring.js';

const CALLS = ['load', 'info', 'toLink'];
const SLOW_LINK = '../shared/inputs/slow-to-load.link';

/** @type {(call: string, link: string) => number} */
function millisecondsOf(call, link) {
  const script = `import { readFileSync } from 'node:fs';
    import { ${call} } from './dist/kilotone.js';
    const link = readFileSync(0, 'utf8');
    const start = performance.now();
    await ${call}(link);
    console.log(performance.now() - start);`;
  return Number(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { input: link }),
  );
}

heading('Links at the limits');
row('piece', 'characters', ...CALLS.map((call) => `${call} ms`));
const links = existsSync(SLOW_LINK) ? [['slow-to-load.link', readFileSync(SLOW_LINK, 'utf8')]] : [];
for (const [name, make] of Object.entries(LARGE_PIECES))
  links.push([name, await toLink(/** @type {object} */ (make()))]);
let worst = 0;
for (const [name, link] of links) {
  const times = CALLS.map((call) => millisecondsOf(call, link));
  row(name, `${link.length}`, ...times.map((time) => time.toFixed(0)));
  worst = Math.max(worst, ...times);
}
target(`Longest: ${worst.toFixed(0)} ms`, '2,000 ms', worst <= 2000);
