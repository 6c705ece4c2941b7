// SoundBox in a packed script: its notes, and the chain that their sum goes through.

import { noteFrames } from '../instrument.js';
import { chainRoutine, noteRoutine } from './routines.js';

/**
 * @import { Generator, Note } from '../../generator.js'
 * @import { Patch } from '../instrument.js'
 * @typedef {Record<string, number | undefined>} Values
 */

// The sum of a note and a semitone value that sounds as note 128.
const PLAIN_SUM = 256;

const SHORTEST_FADE_FRAMES = 128;

// An LFO at a speed of 0 has a cycle of so many rows, and each step of speed halves that.
const LFO_ROWS = 256;

// An LFO with a shorter cycle can pump a resonant filter up without bound.
const PUMPING_FRAMES = 2048;

/**
 * Leaves values undefined where they are not heard.
 * @type {(isHeard: unknown, values: Record<string, number>) => Values}
 */
const onlyIf = (isHeard, values) => (isHeard ? values : {});

/** @type {(patch: Patch, name: string, base: number) => Values} */
function oscillatorOf(patch, name, base) {
  const own = Object.entries(patch).filter(([value]) => value.startsWith(name));
  const [volume, semitone] = [`${name}Volume`, `${name}Semitone`];
  if (!patch[volume]) return { [volume]: 0 };
  return { ...Object.fromEntries(own), [semitone]: patch[semitone] + base - PLAIN_SUM };
}

/** @type {(patch: Patch, base: number) => Values} */
function timbreOf(patch, base) {
  const { noise, attack, sustain, release, decay, chord, chordSpeed } = patch;
  return {
    ...oscillatorOf(patch, 'osc1', base),
    ...oscillatorOf(patch, 'osc2', base),
    ...{ noise, attack, sustain, release, decay, chord },
    ...onlyIf(chord, { chordRate: 2 ** chordSpeed }),
  };
}

/** @type {(patch: Patch, rowFrames: number) => Values} */
function chainOf(patch, rowFrames) {
  const { lfoWaveform, lfoSpeed, lfoOn, filter, cutoff, resonance, distortion, drive } = patch;
  const { panAmount, panSpeed, echoAmount, echoTime } = patch;
  const lfoAmount = lfoOn ? patch.lfoAmount : 0;
  return {
    ...onlyIf(lfoAmount, { lfoWaveform, lfoRate: 2 ** lfoSpeed }),
    lfoAmount,
    // An LFO that is on swings round half of the cutoff.
    cutoff: lfoOn ? cutoff : 2 * cutoff,
    // Low-pass, high-pass or band-pass.
    filter: Math.max(0, [1, 3].indexOf(filter) + 1),
    ...{ resonance, distortion, drive, panAmount },
    ...onlyIf(panAmount, { panRate: 2 ** panSpeed }),
    echoAmount,
    ...onlyIf(echoAmount, { echoTime }),
    rowFrames,
    isPumped: Number(lfoAmount && (LFO_ROWS * rowFrames) / 2 ** lfoSpeed < PUMPING_FRAMES),
  };
}

/** @param {Note} note */
const noteOf = ({ pitch, tuning }) => Math.round(pitch - tuning);

/** Those that are heard. @param {Patch} patch */
const waveformsOf = (patch) => [
  ...(patch.osc1Volume ? [patch.osc1Waveform] : []),
  ...(patch.osc2Volume ? [patch.osc2Waveform] : []),
  ...(patch.lfoOn && patch.lfoAmount ? [patch.lfoWaveform] : []),
];

/** @type {Generator} */
export const soundboxGenerator = {
  name: 'soundbox',
  part(instrument, { rowFrames, tuningRatio, changed: states, notes }) {
    // Pitches count from an octave under the lowest, so that all tracks are written in the same letters.
    const lowest = notes.reduce((least, note) => Math.min(least, noteOf(note)), PLAIN_SUM);
    const base = 128 + 12 * Math.floor((lowest - 129) / 12);
    const patches = states.map((changed) => ({ ...instrument, ...changed }));
    const hasEcho = patches.some(({ echoAmount }) => echoAmount);
    const facts = {
      waveforms: patches.flatMap(waveformsOf),
      hasCloseEcho: patches.some(
        ({ echoAmount, echoTime }) => echoAmount && echoTime * rowFrames < 2,
      ),
    };
    // The cycles a frame of note 128. It is rounded up, as SoundBox's own number is: many edges of
    // an A fall just on a frame, and the phase is then past them.
    const step = Math.ceil((tuningRatio / 256) * 1e12) / 1e12;
    return {
      play(note) {
        const patch = { ...instrument, ...note.changed };
        const isHeard = patch.osc1Volume || patch.osc2Volume || patch.noise;
        return {
          ...facts,
          routine: noteRoutine,
          values: { ...timbreOf(patch, base), rowFrames, step, pitch: noteOf(note) - base },
          frames: isHeard ? noteFrames(patch) : 0,
          cost: 100,
          cut: [note.off, Math.max(4 * patch.release ** 2, SHORTEST_FADE_FRAMES)],
        };
      },
      stage: (changed) => ({
        ...facts,
        routine: chainRoutine,
        // A ring needs a length, even if it is never heard.
        values: {
          ...(!hasEcho && { echoTime: 2 }),
          ...chainOf({ ...instrument, ...changed }, rowFrames),
        },
      }),
    };
  },
};
