// The sounds that a SynthDef is given, and that for its input buses.

import { checkNumber, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { MAX_RATE, MIN_RATE } from '../../base/limits.js';
import { fromWav } from '../../base/wav-reader.js';

const RATE = 44100;
const PLACE = 'the input';
const MAX_INPUT_SECONDS = 600;

const LOBES = 16;
const STEPS_A_LOBE = 512;

/** One side of a sinc in a Blackman window. @param {number} step */
function kernelAt(step) {
  const x = (Math.PI * step) / STEPS_A_LOBE;
  const window = 0.42 + 0.5 * Math.cos(x / LOBES) + 0.08 * Math.cos((2 * x) / LOBES);
  return step ? (window * Math.sin(x)) / x : 1;
}

/**
 * @param {Float32Array} samples
 * @param {number} rate
 */
function resample(samples, rate) {
  const kernel = Float32Array.from({ length: LOBES * STEPS_A_LOBE + 2 }, (_, i) => kernelAt(i));
  const cutoff = 0.92 * Math.min(1, RATE / rate);
  const out = new Float32Array(Math.round((samples.length * RATE) / rate));
  for (let frame = 0; frame < out.length; frame++) {
    const centre = (frame * rate) / RATE;
    const last = Math.min(centre + LOBES / cutoff, samples.length - 1);
    let sum = 0;
    for (let i = Math.max(Math.ceil(centre - LOBES / cutoff), 0); i <= last; i++) {
      const step = Math.abs(i - centre) * cutoff * STEPS_A_LOBE;
      const whole = Math.floor(step);
      sum += samples[i] * (kernel[whole] + (kernel[whole + 1] - kernel[whole]) * (step - whole));
    }
    out[frame] = sum * cutoff;
  }
  return out;
}

/** @typedef {NonNullable<import('../../core/options.js').Options['input']>} Sound */

/**
 * @param {Sound} sound
 * @param {string} place
 * @param {number} leastRate
 */
export function checkSound(sound, place, leastRate) {
  const { rate, channels } = sound instanceof Uint8Array ? fromWav(sound, place) : (sound ?? {});
  if (!Array.isArray(channels) || !channels.every((one) => one instanceof Float32Array)) {
    throw wrongValue(sound, place, 'the bytes of a WAV file, or a render', 'option');
  }
  if (channels.length < 1 || channels.length > 2) {
    throw new KilotoneError('unsupported', `${place} has ${channels.length} channels, not 1 or 2`);
  }
  checkNumber(rate, `the rate of ${place}`, leastRate, MAX_RATE, 'unsupported');
  if (channels.some(({ length }) => length !== channels[0].length)) {
    throw new KilotoneError('option', `the channels of ${place} differ in length`);
  }
  return { rate, channels };
}

/**
 * Two channels at the engine's rate. A mono sound goes to both.
 * @param {Sound} input
 */
export function inputChannels(input) {
  const { rate, channels } = checkSound(input, PLACE, MIN_RATE);
  if (channels[0].length > MAX_INPUT_SECONDS * rate) {
    throw new KilotoneError('limit', `${PLACE} is over the limit of 10 minutes`);
  }
  const [left, right = left] =
    rate === RATE ? channels : channels.map((one) => resample(one, rate));
  return [left, right];
}
