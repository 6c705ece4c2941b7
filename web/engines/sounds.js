// Makes and varies sound effects. Each is rendered and measured first, so none is silent or clips.

import { checkInstrument } from '../../js/engines/index.js';
import { KilotoneError, stream } from '../../js/index.js';
import { engineName } from '../../js/song/instruments.js';
import { unwrapSound, wrapSound } from '../../js/song/sound.js';
import { Dice, shortened } from '../model/dice.js';
import { HIGHEST_NOTE, LOWEST_NOTE } from '../model/notes.js';
import { clamp, isSame, setIn, times } from '../model/values.js';
import { viewOf } from './index.js';

/**
 * @import { Instrument, Sound } from '../../js/song/score.js'
 * @import { Path } from '../model/values.js'
 *
 * @typedef {keyof typeof SOUND_SORTS} SoundSort
 * @typedef {{ rms: number, peak: number }} Level
 */

/** By the name that a new one gets. */
export const SOUND_SORTS = {
  coin: 'Coin',
  jump: 'Jump',
  hit: 'Hit',
  explosion: 'Explosion',
  laser: 'Laser',
  powerUp: 'Power-up',
  blip: 'Blip',
};

/** A little over the presets. A Jagex tone clips inside the engine from a peak of 0.5. */
const NEW_LEVEL = { rms: 0.08, peak: 0.45 };
const [QUIETEST_PEAK, LOUDEST_PEAK] = [0.01, 0.95];
const MEASURED_SECONDS = 10;
const MOST_ATTEMPTS = 12;

/** @type {(sound: Sound) => Promise<Level>} */
async function levelOf(sound) {
  const { volume: _, ...source } = unwrapSound(sound);
  const reader = await stream(source);
  const channels = times(reader.channels, () => new Float32Array(MEASURED_SECONDS * reader.rate));
  const frames = reader.read(channels);
  reader.close();
  let [peak, energy, count] = [0, 0, 1];
  for (const samples of channels) {
    for (const sample of samples.subarray(0, frames)) {
      peak = Math.max(peak, Math.abs(sample));
      energy += sample ** 2;
      if (sample) count++;
    }
  }
  return { peak, rms: Math.sqrt(energy / count) };
}

/**
 * The first candidate that can be brought near a level.
 * @type {(level: Level, candidate: () => Sound | undefined) => Promise<Sound>}
 */
async function firstFit(level, candidate) {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const raw = candidate();
    const { rms = 0, peak = 0 } = raw ? await levelOf(raw) : {};
    if (!raw || peak < QUIETEST_PEAK / 10) continue;
    const fields = unwrapSound(raw);
    const gain = Math.min(level.rms / rms, level.peak / peak);
    const amplified = viewOf(engineName(fields.instrument))?.amplified?.(fields.instrument, gain);
    const instrument = checkInstrument(amplified ?? fields.instrument, 'the effect', []);
    const sound = wrapSound({ ...fields, instrument });
    const result = await levelOf(sound);
    if (result.peak > QUIETEST_PEAK && result.peak < LOUDEST_PEAK) return sound;
  }
  throw new KilotoneError('invalid', 'each variation was silent or too loud: change its volume');
}

/** @type {(sort: SoundSort, engine: string, seed: number) => Promise<Sound>} */
export function generate(sort, engine, seed) {
  const dice = new Dice(seed);
  const make = viewOf(engine)?.generators?.[sort];
  return firstFit(NEW_LEVEL, () => make && checkInstrument(make(dice), sort, []));
}

/** Every number but 0 in a value. @type {(value: unknown, path?: Path) => [Path, number][]} */
const numbersIn = (value, path = []) =>
  value && typeof value === 'number'
    ? [[path, value]]
    : Object.entries(value instanceof Object ? value : {}).flatMap(([key, part]) =>
        numbersIn(part, [...path, key]),
      );

/** Moves about half of the values that its engine names. @type {(sound: Sound, dice: Dice) => Sound} */
function varied(sound, dice) {
  let { instrument, note, rowLen } = unwrapSound(sound);
  const { mutable = /^note$/ } = viewOf(engineName(instrument)) ?? {};
  for (const [path, value] of numbersIn(instrument)) {
    if (!mutable.test(path.join('.')) || dice.pick(true, false)) continue;
    const moved = shortened(value * dice.between(0.75, 1.33));
    // An engine refuses a value past its limit, and most refuse fractions.
    [moved, Math.round(moved)].some((next) => {
      try {
        instrument = checkInstrument(setIn(instrument, path, next), 'the effect', []);
        return true;
      } catch {
        return false;
      }
    });
  }
  if (mutable.test('note') || instrument === unwrapSound(sound).instrument)
    note = clamp(note + dice.pick(-2, -1, 0, 1, 2), LOWEST_NOTE, HIGHEST_NOTE);
  return wrapSound({ instrument, note, rowLen });
}

/** A sound like this one, and as loud. @type {(sound: Sound, seed: number) => Promise<Sound>} */
export async function mutate(sound, seed) {
  const dice = new Dice(seed);
  const { rms, peak } = await levelOf(sound);
  const level = { rms, peak: clamp(peak, NEW_LEVEL.peak, 0.9) };
  return firstFit(peak > QUIETEST_PEAK ? level : NEW_LEVEL, () => {
    const next = varied(sound, dice);
    return isSame(next, sound) ? undefined : next;
  });
}
