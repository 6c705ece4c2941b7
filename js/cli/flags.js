// The flags that are options of the library too, the engines' among them.

import { FORMATS } from '../api/formats.js';
import { SAMPLE_FORMATS } from '../base/wav.js';
import { commonSettings } from '../core/options.js';
import { readBytes } from './input.js';
import { about, UsageError } from './report.js';

/**
 * @import { Options } from '../core/options.js'
 * @import { Flag, FlagTools } from '../engines/engine.js'
 */

/** `tickRate` is `--tick-rate`. @param {string} option */
export const flagName = (option) =>
  option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** @type {(value: string, help: string) => Flag} */
const numberFlag = (value, help) => ({ value, help, parse: (text, { number }) => number(text) });

/** How a file is read. @type {Record<string, Flag>} */
export const LOAD_FLAGS = Object.assign(
  {
    pick: { value: 'NAME', help: "one of a file's pieces: by its name, or else its number from 0" },
    as: { value: 'ENGINE', help: 'the engine of a list that could be of two, such as zzfx' },
  },
  ...FORMATS.map(({ loadFlags }) => loadFlags),
);

/** @type {Flag} */
export const ALL_FLAG = { help: 'every piece of each file' };

/** How a piece is played. @type {Record<string, Flag>} */
export const PLAY_FLAGS = {
  format: {
    value: 'u8|s16|f32',
    help: 'the sample format (s16)',
    parse(text) {
      if (SAMPLE_FORMATS.includes(text)) return text;
      throw new UsageError(`--format is one of ${SAMPLE_FORMATS.join(', ')}, not "${text}"`);
    },
    isLive: true,
  },
  rate: numberFlag('HZ', "the sample rate (the engine's own)"),
  seconds: numberFlag('S', 'the exact length: cut, or filled up with silence'),
  loops: numberFlag('N', 'play the loop N times in all (1)'),
  seamless: { help: 'exactly one pass of the loop, with its tails folded onto its start' },
  note: numberFlag('N', 'lone instruments and effects: the note (147, which is C-5)'),
  hold: numberFlag('S', 'lone instruments with a gate: seconds until release (0.5)'),
  ...Object.assign({}, ...FORMATS.map(({ playFlags }) => playFlags)),
};

/** @type {(flag: string) => FlagTools} */
const toolsFor = (flag) => ({
  number(text, place = flag) {
    if (text.trim() && Number.isFinite(Number(text))) return Number(text);
    throw new UsageError(`${place} needs a number, not "${text}"`);
  },
  file: (path) => about(path, () => readBytes(path)),
  refuse(expected, text) {
    throw new UsageError(`${flag} needs ${expected}, not "${text}"`);
  },
});

/**
 * @param {Record<string, any>} flags as given
 * @returns {Promise<Options>}
 */
export async function optionsFrom(flags) {
  if (flags.all && 'pick' in flags) throw new UsageError('--all and --pick exclude each other');
  if (flags.seamless && 'loops' in flags)
    throw new UsageError('--seamless and --loops exclude each other');
  /** @type {Record<string, unknown>} */
  const options = {};
  for (const [name, { parse }] of Object.entries({ ...LOAD_FLAGS, ...PLAY_FLAGS })) {
    if (!(name in flags)) continue;
    options[name] = parse ? await parse(flags[name], toolsFor(`--${flagName(name)}`)) : flags[name];
  }
  try {
    commonSettings(options);
  } catch (error) {
    throw new UsageError(`--${/** @type {Error} */ (error).message}`);
  }
  return options;
}

/**
 * The flags among the options that none of the pieces heeds.
 * @param {Options} options
 * @param {string[]} heeded
 */
export const ignoredFlags = (options, heeded) =>
  Object.keys(options)
    .filter(
      (name) =>
        name in PLAY_FLAGS && !['rate', 'seconds', 'format', 'seamless', ...heeded].includes(name),
    )
    .map((name) => `--${flagName(name)}`);
