// A General MIDI bank for the OPL2. Every voice sounds at the written pitch, and is as loud as the
// others in its usual range: tests/midi/bank.test.js measures both.

import { KEY_TO_NOTE } from '../messages.js';
import { drums } from './drums.js';
import { keyboards } from './keyboards.js';
import { others } from './others.js';
import { strings } from './strings.js';
import { synths } from './synths.js';
import { winds } from './winds.js';

/**
 * @import { Instrument } from '../../song/score.js'
 * @typedef {[name: string, programs: number[], instrument: Instrument]} VoiceRow
 * @typedef {{ name: string, family: string, programs: number[], instrument: Instrument }} BankVoice
 * @typedef {{ key: number, name: string, note: number, instrument: Instrument }} BankDrum
 */

/** General MIDI's, of eight programs each. */
export const FAMILIES = [
  'Piano',
  'Tuned percussion',
  'Organ',
  'Guitar',
  'Bass',
  'Strings',
  'Ensemble',
  'Brass',
  'Reed',
  'Pipe',
  'Synth lead',
  'Synth pad',
  'Synth effects',
  'Folk',
  'Percussion',
  'Sound effects',
];

/**
 * Every voice, with the programs that it plays. The instruments are new, and not yet checked.
 * @returns {BankVoice[]}
 */
export const bankVoices = () =>
  [keyboards, strings, winds, synths, others]
    .flatMap((rows) => rows())
    .map(([name, programs, instrument]) => ({
      name,
      family: FAMILIES[programs[0] >> 3],
      programs,
      instrument,
    }));

/**
 * Every drum, by rising key, with the note that it is played at.
 * @returns {BankDrum[]}
 */
export const bankDrums = () =>
  drums().map(([key, name, pitch, instrument]) => ({
    key,
    name,
    note: pitch + KEY_TO_NOTE,
    instrument,
  }));

/**
 * Drums as a track's instrument, each on its General MIDI key.
 * @param {Omit<BankDrum, 'name'>[]} members
 * @returns {import('../../song/kit.js').Kit}
 */
export const kitOf = (members) => ({
  engine: 'kit',
  notes: Object.fromEntries(
    members.map(({ key, instrument, note }) => [key + KEY_TO_NOTE, { instrument, note }]),
  ),
});
