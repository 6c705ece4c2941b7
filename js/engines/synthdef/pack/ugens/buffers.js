// The units that use a buffer, whose number must be a constant.

import { Obstacle } from '../../../generator.js';
import { BLOCK, EACH_FRAME } from '../graph.js';
import { constantIn, repeated } from './writing.js';

/**
 * @import { Voice } from '../voice.js'
 * @import { Family, Unit } from './index.js'
 */

const FIRST_LOCAL_BUFFER = 1024;
const HEAD_BYTES = 12;
const EMPTY = { frames: 0, channels: 0, rate: 0, bytes: undefined };

/** @type {(unit: Unit, voice: Voice) => NonNullable<ReturnType<Voice['buffers']['get']>>} */
const bufferOf = (unit, { buffers }) => buffers.get(Math.trunc(constantIn(unit, 0))) ?? EMPTY;

/** @type {(run: string) => Family[string]} */
const bufferFact = (run) => (unit, voice) => {
  const { frames, rate } = bufferOf(unit, voice);
  return { values: { frames, hertz: rate }, run };
};

/** As whole numbers, with 32768 for 1. @type {(bytes: Uint8Array, length: number) => number[]} */
function samplesIn({ buffer, byteOffset }, length) {
  const view = new DataView(buffer, byteOffset);
  return Array.from({ length }, (_, i) =>
    view.getUint8(3) > 2
      ? Math.round(view.getFloat32(HEAD_BYTES + 4 * i, true) * 32768)
      : view.getInt16(HEAD_BYTES + 2 * i, true),
  );
}

/** @type {Family} */
export const buffers = {
  MaxLocalBufs: { run: '0' },
  LocalBuf(unit, voice) {
    const number = FIRST_LOCAL_BUFFER + voice.buffers.size - voice.patch.buffers.size;
    const [channels, frames] = [0, 1].map((input) => Math.trunc(constantIn(unit, input)));
    voice.buffers.set(number, { channels, frames, rate: 44100 });
    return { run: `${number}` };
  },
  BufFrames: bufferFact('frames'),
  BufRateScale: bufferFact('hertz / rate / span'),

  PlayBuf(unit, voice) {
    const { frames, channels, bytes } = bufferOf(unit, voice);
    if (!frames) return { run: '0' };
    const samples = `[${bytes ? samplesIn(bytes, frames * channels) : ''}]`;
    const hash = bytes?.reduce((sum, byte) => (sum * 31 + byte) >>> 0);
    /** @param {number} i */
    const near = (i) => `call((loops ? (at + ${i - 1 + frames}) % frames
      : clip(at + ${i - 1}, 0, last)) * channels + channel)`;
    return {
      inputs: 'buffer speed trigger | from isLooped action',
      values: { frames, channels, last: frames - 1 },
      helper: [`synthSamples${hash}`, `(table => at => table[at] || 0)(${samples})`],
      start: 'position = from; first = 0',
      run: `loops = abs(isLooped) >= 1; rose = trigger > 0 && was <= 0; was = trigger;
        wanted = rose ? from : position; now = loops ? wrap(wanted, 0, frames) : clip(wanted, 0, last);
        done = !rose && done || !loops && (wanted < 0 || wanted >= last); position = now + speed;
        at = now | 0; channel < channels ? cubic(${repeated(4, near, ',')}, now % 1) / 32768 : 0`,
    };
  },

  // No UGen here changes a spectrum, so a transform and its inverse leave a delay, and the ripple of
  // the overlapping windows.
  FFT: { run: '-1' },
  IFFT({ wires: [{ unit: source }, ...wires], ...unit }, voice) {
    const refusal = new Obstacle('its def uses IFFT in an unusual way');
    if (source?.name !== 'FFT' || unit.rate !== EACH_FRAME) throw refusal;
    const { frames, channels } = bufferOf(source, voice);
    const size = frames * channels;
    if (!size) return { run: '0' };
    const both = { ...source, wires: [...source.wires.slice(0, 5), source.wires[5], ...wires] };
    const [overlap, shape, isActive, asked, inverseShape, inverseAsked] = [2, 3, 4, 5, 6, 7].map(
      (input) => constantIn(both, input),
    );
    if (isActive <= 0 || asked > 0 || inverseAsked > 0 || size < BLOCK || size & (size - 1)) {
      throw refusal;
    }
    const hop = Math.min(Math.max(overlap * size, BLOCK), size) & -BLOCK;
    // A sine, Hann's window, which is its square, or a rectangle.
    const [power, inversePower] = [shape, inverseShape].map((one) => (one < 0 ? 0 : one ? 2 : 1));
    /** @param {number} i */
    const windowed = (i) =>
      `(at < ${size - i * hop}) * sin((at + ${i * hop}) * PI / ${size}) ** ${power + inversePower}`;
    return {
      wires: source.wires,
      start: `past = line(${size})`,
      run: `store(past, frame, input(1)); at = (frame + 64) % ${hop};
        load(past, frame + 64 - ${size}) * (${repeated(Math.ceil(size / hop), windowed, '+')})`,
    };
  },
};
