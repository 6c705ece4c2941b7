#!/usr/bin/env node

// The command. See docs/command.md.

import { parseArgs } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { version } from '#built/version.js';
import { serveRenders } from './batch.js';
import { convertCommand } from './convert.js';
import { flagName } from './flags.js';
import { infoCommand } from './info.js';
import { linkCommand } from './link.js';
import { writeOut } from './output.js';
import { packCommand } from './pack.js';
import { renderCommand } from './render.js';
import { reportError, UsageError } from './report.js';
import { table } from './table.js';
import { trackerCommand } from './tracker.js';
import { expandWildcards } from './wildcards.js';

/**
 * @import { Flag } from '../engines/engine.js'
 *
 * @typedef {object} Command
 * @property {string} usage
 * @property {string} summary
 * @property {'none' | 'one' | 'several'} inputs
 * @property {Record<string, Flag>} flags by their names in camel case
 * @property {(inputs: string[], flags: Record<string, any>) => Promise<void>} run
 */

/** @type {Record<string, Command>} */
const COMMANDS = {
  render: renderCommand,
  convert: convertCommand,
  link: linkCommand,
  pack: packCommand,
  info: infoCommand,
  tracker: trackerCommand,
};

const ABOUT_INPUT = 'IN is a file, a link, or - for standard input.';

function generalHelp() {
  const rows = table(Object.values(COMMANDS).map(({ usage, summary }) => [usage, summary]));
  return `kilotone ${version}: music and sound effects from a few hundred bytes

Usage: kilotone COMMAND [OPTION...]

${rows}
${ABOUT_INPUT} \`kilotone COMMAND --help\` lists a command's options.
Exit status: 0 done, 1 bad input, 2 bad usage.
`;
}

/** @param {Command} command */
function commandHelp({ usage, summary, inputs, flags }) {
  const rows = table(
    Object.entries(flags).map(([name, { short, value, help }]) => [
      `${short ? `-${short},` : '   '} --${flagName(name)} ${value ?? ''}`,
      help,
    ]),
  );
  const about = `It ${summary}. ${inputs === 'none' ? '' : ABOUT_INPUT}`;
  return `Usage: kilotone ${usage} [OPTION...]\n\n${about.trim()}\n\n${rows}`;
}

/**
 * @param {Command} command
 * @param {string[]} args
 * @returns {{ values: Record<string, any>, positionals: string[] }}
 */
function parse({ flags }, args) {
  const options = Object.entries({ ...flags, help: { short: 'h', help: '' } }).map(
    (/** @type {[string, Flag]} */ [name, { value, short, multiple = false }]) => [
      flagName(name),
      { type: value ? 'string' : 'boolean', multiple, ...(short && { short }) },
    ],
  );
  try {
    return parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch (error) {
    const [sentence] = /** @type {Error} */ (error).message.split(/\.\s/);
    throw new UsageError(sentence[0].toLowerCase() + sentence.slice(1));
  }
}

/** @param {string[]} argv */
async function main([name, ...args]) {
  if (name === '--version' || name === '-v') return writeOut(`${version}\n`);
  if (name === '--help' || name === '-h' || name === 'help') {
    return writeOut(
      Object.hasOwn(COMMANDS, args[0]) ? commandHelp(COMMANDS[args[0]]) : generalHelp(),
    );
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const known = `the commands are ${Object.keys(COMMANDS).join(', ')}`;
    throw new UsageError(
      name ? `there is no command ${name}; ${known}` : `no command given; ${known}`,
    );
  }
  const command = COMMANDS[name];
  const { values, positionals: patterns } = parse(command, args);
  const positionals = process.platform === 'win32' ? patterns.flatMap(expandWildcards) : patterns;
  if (values.help) return writeOut(commandHelp(command));
  const [least, most] = { none: [0, 0], one: [1, 1], several: [1, Infinity] }[command.inputs];
  if (positionals.length < least || positionals.length > most) {
    throw new UsageError(`expected: kilotone ${command.usage}`);
  }
  if (positionals.filter((input) => input === '-').length > 1)
    throw new UsageError('- can be read only once');
  if (command.flags.output && !values.output) throw new UsageError(`${name} needs -o OUT`);
  const given = Object.keys(command.flags).filter((flag) => flagName(flag) in values);
  return command.run(
    positionals,
    Object.fromEntries(given.map((flag) => [flag, values[flagName(flag)]])),
  );
}

if (isMainThread) main(process.argv.slice(2)).catch(reportError);
else serveRenders();
