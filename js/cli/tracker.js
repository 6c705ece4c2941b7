import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { writeOut } from './output.js';

/** The program that opens a file as a double click does, if there is a desktop. */
function opener() {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER;
  if (process.platform === 'darwin') return 'open';
  if (process.platform === 'win32') return 'explorer';
  return DISPLAY || WAYLAND_DISPLAY ? 'xdg-open' : undefined;
}

/** @type {import('./main.js').Command} */
export const trackerCommand = {
  usage: 'tracker',
  summary: 'opens the tracker in a browser, and prints where it is',
  inputs: 'none',
  flags: { path: { help: 'only print where it is' } },

  async run(_, { path: printsOnly }) {
    const path = fileURLToPath(new URL('tracker.html', import.meta.url));
    await writeOut(`${path}\n`);
    const program = !printsOnly && opener();
    if (!program) return;
    // If the program is missing, the user still has the path.
    spawn(program, [path], { detached: true, stdio: 'ignore' })
      .on('error', () => {})
      .unref();
  },
};
