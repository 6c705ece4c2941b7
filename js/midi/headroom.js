// The master volume that keeps an imported song from clipping, judged from its notes: a render
// would take far longer than the rest of loading.

import { MAX_VOLUME } from '../base/limits.js';
import { SONG_RATE } from '../song/score.js';
import { clamp, gainOf, indexAt } from './messages.js';

/**
 * @import { Instrument } from '../song/score.js'
 * @import { PlayedNote } from './channel.js'
 * @import { Meter } from './meter.js'
 */

const USUAL_VOLUME = 2;
const [LEAST_PEAK, MOST_PEAK] = [0.6, 0.95];

/** With fewer notes it is a cue, and may be meant to be faint. */
const NOTES_OF_A_PIECE = 64;

/** How far a sum of many tones rises over the root of their squares. Measured on real files. */
const CREST = 2.5;

/** The peak of an OPL2 operator at full level, in a song. */
const OPERATOR_PEAK = 0.4;

const SLOT_SECONDS = 0.05;
const MOST_SLOTS = 2 ** 17;
const RELEASE_SLOTS = 2;
const LONGEST_NOTE_SLOTS = 200;
const MOST_FADER_POINTS = 256;

/**
 * @typedef {object} Tone what notes of one key that start together add up to: they are in phase
 * @property {number} first slot
 * @property {number} last slot
 * @property {number} peak
 * @property {number} decay its factor from one slot to the next
 */

/** @param {Instrument} instrument a voice of the OPL2 */
function shapeOf(instrument) {
  const voice = /** @type {any} */ (instrument);
  const layers = voice.second ? [voice, voice.second] : [voice];
  const heard = ['tom', 'hihat'].includes(voice.drum)
    ? [voice.operators[0]]
    : layers.flatMap(({ operators, Network }) => operators.slice(Network ?? 1));
  const levels = heard.map(({ amp }) => OPERATOR_PEAK * 10 ** ((0.75 * (amp - 63)) / 20));
  const decibelsASecond = heard.map(({ sustain, decay }) =>
    sustain || decay === 15 ? 0 : 2.4 * 2 ** (14 - decay),
  );
  return {
    peak: levels.reduce((sum, level) => sum + level),
    decay: 10 ** ((-Math.min(...decibelsASecond) * SLOT_SECONDS) / 20),
  };
}

/** The highest that its channel's fader stands under a note. @param {PlayedNote} note */
function mostGain({ start, end, channel: { gains } }) {
  const first = indexAt(gains, start);
  const last = Math.max(indexAt(gains, end - 1), first);
  if (last - first > MOST_FADER_POINTS) return 1;
  return Math.max(...gains.slice(first, last + 1).map(({ value }) => value));
}

/** @param {Tone[]} tones */
function peakOfAll(tones) {
  const slots = tones.reduce((most, { last }) => Math.max(most, last + 1), 0);
  const [sums, squares] = [new Float32Array(slots), new Float32Array(slots)];
  for (const { first, last, peak, decay } of tones) {
    for (let slot = first, level = peak; slot <= last; slot++, level *= decay) {
      sums[slot] += level;
      squares[slot] += level ** 2;
    }
  }
  return sums.reduce(
    (most, sum, i) => Math.max(most, Math.min(sum, CREST * Math.sqrt(squares[i]))),
    0,
  );
}

/**
 * @param {{ notes: PlayedNote[], instrumentOf: (key: number) => Instrument | undefined }[]} parts
 * @param {Meter} meter
 * @param {number} endTick
 */
export function masterVolume(parts, meter, endTick) {
  const slotFrames = Math.max(SLOT_SECONDS * SONG_RATE, meter.frameAt(endTick) / MOST_SLOTS);
  /** @param {number} tick */
  const slotAt = (tick) => Math.floor(meter.frameAt(tick) / slotFrames);
  /** @type {Map<string, Tone>} */
  const tones = new Map();
  for (const { notes, instrumentOf } of parts) {
    for (const note of notes) {
      const instrument = instrumentOf(note.key);
      if (!instrument) continue;
      const { peak, decay } = shapeOf(instrument);
      const first = slotAt(note.start);
      const last = Math.min(slotAt(note.end) + RELEASE_SLOTS, first + LONGEST_NOTE_SLOTS);
      const name = `${meter.rowAt(note.start)} ${note.key} ${note.isDrum}`;
      const tone = tones.get(name) ?? { first, last, peak: 0, decay };
      tone.peak += peak * gainOf(note.velocity) * mostGain(note);
      tone.last = Math.max(tone.last, last);
      tone.decay = Math.max(tone.decay, decay);
      tones.set(name, tone);
    }
  }
  const peak = peakOfAll([...tones.values()]);
  if (!peak) return 1;
  const least = tones.size < NOTES_OF_A_PIECE ? 0 : LEAST_PEAK / peak;
  const volume = Math.min(clamp(USUAL_VOLUME, least, MOST_PEAK / peak), MAX_VOLUME);
  return Number(volume.toPrecision(2));
}
