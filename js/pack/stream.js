// The node that `--stream` gives, on both targets: a GainNode, fed short buffers a little ahead of
// their time. A browser resamples each buffer by itself, which clicks where they meet, so they are
// made at the context's own rate.

import { code } from '../base/code.js';

/** @import { Term } from '../base/code.js' */

const CHUNK_FRAMES = 2048;

// A game may hold the thread for this long before the sound breaks.
const AHEAD_SECONDS = 2;

/**
 * Variables, to go after a `let`: among them `node`, and `pump`, which is to be called once.
 * @param {object} piece
 * @param {Term} piece.frames
 * @param {Term} piece.rate
 * @param {string} piece.refill a statement that adds to `samples`, left and right in turn
 */
export const writePump = ({ frames, rate, refill }) => code`
  node = context.createGain(), samples = [], position = 0, time = 0, remaining = ${frames},
  speed = ${rate} / context.sampleRate,
  pump = (source = context.createBufferSource(),
    buffer = context.createBuffer(2, ${CHUNK_FRAMES}, context.sampleRate),
    left = buffer.getChannelData(0), right = buffer.getChannelData(1)) => {
    for (let frame = 0; frame < ${CHUNK_FRAMES}; frame++, position += speed) {
      for (; samples.length < position * 2 + 4; ) ${refill};
      let cursor = position << 1, share = position % 1;
      left[frame] = samples[cursor] * (1 - share) + samples[cursor + 2] * share;
      right[frame] = samples[cursor + 1] * (1 - share) + samples[cursor + 3] * share
    }
    samples.splice(0, position << 1);
    position %= 1;
    source.buffer = buffer;
    source.connect(node);
    source.start(time = Math.max(time, context.currentTime + buffer.duration / 2));
    time += buffer.duration;
    if ((remaining -= speed * ${CHUNK_FRAMES}) > 0)
      setTimeout(pump, (time - context.currentTime - ${AHEAD_SECONDS}) * 1e3)
  };
  node.stop = () => remaining = node.disconnect()`;
