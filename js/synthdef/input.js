// The sound for a SynthDef's input buses.

import { wrongValue } from '../check.js';
import { KilotoneError } from '../error.js';
import { fromWav } from '../formats/wav-reader.js';

const RATE = 44100;
const PLACE = 'the input';

/**
 * Two channels at the engine's rate. A mono sound goes to both.
 * @param {NonNullable<import('../options.js').Options['input']>} input
 */
export function inputChannels(input) {
  const { rate, channels } = input instanceof Uint8Array ? fromWav(input, PLACE) : input;
  if (!Array.isArray(channels) || !channels.every((one) => one instanceof Float32Array)) {
    throw wrongValue(input, PLACE, 'the bytes of a WAV file, or a render', 'option');
  }
  if (channels.length < 1 || channels.length > 2) {
    throw new KilotoneError('unsupported', `${PLACE} has ${channels.length} channels, not 1 or 2`);
  }
  if (rate !== RATE) throw new KilotoneError('unsupported', `${PLACE} is not at ${RATE} Hz`);
  const [left, right = left] = channels;
  if (left.length !== right.length) {
    throw new KilotoneError('option', `the channels of ${PLACE} differ in length`);
  }
  return [left, right];
}
