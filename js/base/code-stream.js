// The node that a packed script's stream is: a GainNode, fed short buffers ahead of their time. A
// browser resamples each buffer by itself, which clicks where they meet, so they are made at the
// context's own rate, by linear interpolation.

import { code, shorten } from './code.js';

/** @import { Term } from './code.js' */

const CHUNK_FRAMES = 2048;

// A game may hold the thread for this long before the sound breaks.
const AHEAD_SECONDS = 2;

/**
 * Variables, to go after a `let`: `node`, `now`, which counts the piece's frames, and `pump`, which
 * is to be called once.
 * @param {object} piece
 * @param {Term} piece.frames
 * @param {Term} piece.rate
 * @param {Term} piece.blockFrames
 * @param {string} piece.refill an expression that makes the block that starts at `now`
 * @param {string} piece.sample of `channel` at `now`
 */
export const writePump = ({ frames, rate, blockFrames, refill, sample }) => code`
  node = context.createGain(), now = 0, time = 0, position = 1, earlier, later = [0, 0],
  pump = () => {
    if (now < ${frames}) {
      let source = context.createBufferSource(),
        buffer = context.createBuffer(2, ${CHUNK_FRAMES}, context.sampleRate);
      for (let frame = 0; frame < ${CHUNK_FRAMES}; frame++, position += ${rate} / context.sampleRate) {
        for (; position > 0; now++, position--)
          now % ${blockFrames} || (${refill}),
          later = (earlier = later).map((sample, channel) => ${sample});
        later.map((sample, channel) =>
          buffer.getChannelData(channel)[frame] = sample + (sample - earlier[channel]) * position)
      }
      source.buffer = buffer;
      source.connect(node);
      source.start(time = Math.max(time, context.currentTime + ${CHUNK_FRAMES / 2} / context.sampleRate));
      time += ${CHUNK_FRAMES} / context.sampleRate;
      setTimeout(pump, (time - context.currentTime - ${AHEAD_SECONDS}) * 1e3)
    }
  };
  node.stop = () => now = node.disconnect()`;

/**
 * The same sort of node for sounds that are short, and so need no pump.
 * @param {string} player the source of a function that returns a buffer
 */
export function writeStarter(player) {
  const starter = code`player => (context, index) => {
    let node = context.createGain(), source = context.createBufferSource();
    source.buffer = player(context, index);
    source.connect(node);
    source.start();
    node.stop = () => node.disconnect();
    return node
  }`;
  return `(${shorten(starter)})(${player})`;
}
