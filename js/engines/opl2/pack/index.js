// OPL2 for the JS target: logs on the whole chip, and instruments a note at a time.

import { DEEP_TREMOLO, DEEP_VIBRATO, depthsOf, registersOfLayer } from '../voice.js';
import { logUse } from './log.js';
import { CYMBAL, HI_HAT, INSTANT, MUTE, NO_DEPTH, SNARE, voiceRoutine } from './voice.js';

/**
 * @import { Changed, Generator, Note, Use } from '../../generator.js'
 * @import { Layer, Voice } from '../voice.js'
 * @typedef {{ note: Note, takenAt: number, lag: number }} Place
 */

// As in wasm/opl2/voice.c.
const SONG_RATE = 44100;
const LONGEST_TAIL = 10 * SONG_RATE;
const LONGEST_RING = 60 * SONG_RATE;
const CHANNELS = 9;
const LATE_CHANNELS = 3;
const LEAST_TURNS = 3;

// The frames in which a release of speed 1 falls by 72 dB, at the least key scale.
const SLOWEST_RING = 2.8e6;
const STIRRED_SEED = 1234567; // from 1, the noise takes a while to become even
const NOTE_COST = 200;

/** @type {Record<string, number>} */
const DRUM_PHASES = { snare: SNARE, cymbal: CYMBAL, hihat: HI_HAT };

/** @param {Note} note */
const keyOf = ({ start, column }) => `${start} ${column}`;

/** @param {number} rate as a register has it */
const speedOf = (rate) => rate && 2 ** rate;

/**
 * @param {number[]} registers an operator's
 * @param {number} depths
 */
const oscillatorValues = ([character], depths) => ({
  Multiple: character & 15 || 0.5,
  Vibrato: character & 0x40 ? (depths & DEEP_VIBRATO ? 7 : 8) : NO_DEPTH,
});

/**
 * @param {number[]} registers an operator's
 * @param {number} depths
 */
function shapeValues([character, level, attackDecay, sustainRelease, wave], depths) {
  const [attack, sustain] = [attackDecay >> 4, sustainRelease >> 4];
  const release = speedOf(sustainRelease & 15);
  return {
    Level: 4 * (level & 63),
    Attack: attack === 15 ? INSTANT : 0 - speedOf(attack),
    Decay: speedOf(attackDecay & 15),
    Sustain: 16 * (sustain === 15 ? 31 : sustain),
    Fall: character & 0x20 ? 0 : release,
    Release: release,
    KeyShift: character & 0x10 ? 0 : 2,
    KeyLevel: [0, 2, 1, 4][level >> 6],
    Tremolo: character & 0x80 ? (depths & DEEP_TREMOLO ? 2 : 4) : NO_DEPTH,
    Gap: [0, 512, 0, 256][wave],
    Period: wave > 1 ? 511 : 1023,
  };
}

/** @type {(role: string, values: Record<string, number>) => Record<string, number>} */
const named = (role, values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`${role}${name}`, value]));

/**
 * A drum that is one operator is played as a carrier with nothing to modulate it.
 * @param {Voice} voice
 * @param {Layer} layer
 * @param {number} depths
 */
function layerValues({ drum }, layer, depths) {
  const [connection, first, second] = registersOfLayer(layer);
  const isAdditive = connection & 1;
  const isModulated = !drum || (drum === 'bass' && !isAdditive);
  const modulator = shapeValues(first, depths);
  const carrier = drum === 'tom' || drum === 'hihat' ? modulator : shapeValues(second, depths);
  const slowest = Math.min(carrier.Release, isAdditive && !drum ? modulator.Release : Infinity);
  return {
    ring: Math.min(Number((SLOWEST_RING / slowest + 100).toPrecision(2)), LONGEST_RING),
    drum: DRUM_PHASES[drum ?? ''] ?? 0,
    ...(isModulated && { isAdditive, feedback: speedOf(connection >> 1) }),
    ...named('modulator', {
      ...oscillatorValues(first, depths),
      ...(isModulated ? modulator : { Level: MUTE }),
    }),
    ...named('carrier', {
      ...oscillatorValues(drum === 'tom' ? first : second, depths),
      ...carrier,
    }),
  };
}

/**
 * A lone note starts on a chip that was just reset, so it can follow the core closely. A song's
 * notes are cached, so its noise and its slow clocks start afresh with each.
 * @param {string | undefined} drum
 * @param {boolean} isLone
 */
function timingValues(drum, isLone) {
  const isLate = drum === 'bass' || drum === 'snare' || drum === 'cymbal';
  return {
    isLone: Number(isLone),
    delay: isLone ? 2 + Number(isLate) : 1,
    ...((drum === 'snare' || drum === 'hihat') && { seed: isLone ? 1 : STIRRED_SEED }),
  };
}

/**
 * The layers of a voice after some commands.
 * @param {Voice} voice
 * @param {Changed} changed
 */
function layersOf(voice, changed) {
  const copy = structuredClone(voice);
  for (const [name, value] of Object.entries(changed)) {
    const path = name.split('.');
    /** @type {any} */
    const layer = path[0] === 'second' ? copy.second : copy;
    const operator = layer.operators[['modulator', 'carrier'].indexOf(String(path.at(-2)))];
    (operator ?? layer)[String(path.at(-1))] = value;
  }
  return copy.second ? [copy, copy.second] : [copy];
}

/**
 * Gives the notes their channels as the core does. For each: the frames until a later one takes its
 * channel or its drum, and whether its modulator lags by a sample, which shifts a note's mean.
 * @param {Note[]} notes
 * @param {boolean} isDrum
 */
function placesOf(notes, isDrum) {
  const columns = [...new Set(notes.map(({ column }) => column))].sort((a, b) => a - b);
  const lanes = isDrum
    ? [notes]
    : columns.map((one) => notes.filter(({ column }) => column === one));
  const turns = isDrum ? 1 : Math.max(Math.floor(CHANNELS / lanes.length), LEAST_TURNS);
  const entries = lanes.flatMap((lane, rank) =>
    lane.map((note, i) => {
      const channel = ((rank * turns) % CHANNELS) + ((i + 1) % turns);
      const takenAt = (lane[i + turns]?.start ?? Infinity) - note.start;
      const lag = Number(!isDrum && channel < LATE_CHANNELS);
      return /** @type {const} */ ([keyOf(note), { note, takenAt, lag }]);
    }),
  );
  return new Map(entries);
}

/** @type {Generator} */
export const opl2Generator = {
  name: 'opl2',

  piece: (piece, playing) => (piece.kind === 'opl2' ? logUse(piece, playing) : undefined),

  /** @param {Voice} voice */
  part(voice, { notes, changed: states, isLone }) {
    const { drum, fixedNote } = voice;
    const depths = depthsOf(voice);
    /** @type {Map<string, { shift: number, values: ReturnType<typeof layerValues> }[]>} */
    const patches = new Map();
    for (const changed of states) {
      const layers = layersOf(voice, changed).map((layer) => ({
        // The snare's tone is an octave above its oscillator.
        shift: (layer.transpose ?? 0) + (layer.detune ?? 0) / 100 - (drum === 'snare' ? 12 : 0),
        values: layerValues(voice, layer, depths),
      }));
      patches.set(JSON.stringify(changed), layers);
    }
    const rings = [0, 1].map((i) =>
      Math.max(...[...patches.values()].map((layers) => layers[i]?.values.ring ?? 0)),
    );
    const timing = timingValues(drum, isLone);
    const places = placesOf(notes, Boolean(drum));
    const end = notes.reduce((last, { start, off }) => Math.max(last, start + off), 0);

    /** @type {(note: Note, takenAt: number, ring: number) => Use['cut']} */
    function cutOf(note, takenAt, ring) {
      const fadeAt = ring > LONGEST_TAIL ? end + LONGEST_TAIL - SONG_RATE - note.start : Infinity;
      // Half a ring is 36 dB, and the note that takes over hides the rest.
      if (takenAt < Math.min(note.held + ring / 2, fadeAt)) return [takenAt, 1];
      return [fadeAt, SONG_RATE];
    }

    return {
      isLive: true,
      play(now) {
        const { note, takenAt, lag } = /** @type {Place} */ (places.get(keyOf(now)));
        const { held, tuning } = note;
        const pitch = fixedNote ? fixedNote + tuning + now.pitch - note.pitch : now.pitch;
        return (patches.get(JSON.stringify(now.changed)) ?? []).map(({ shift, values }, i) => ({
          routine: voiceRoutine,
          values: {
            pitch: Number((pitch + shift).toFixed(4)),
            held,
            ...values,
            ring: rings[i],
            lag,
            ...timing,
          },
          frames: held + rings[i],
          cost: NOTE_COST,
          cut: cutOf(note, takenAt, rings[i]),
        }));
      },
    };
  },
};
