// Records what a running context plays. The audio thread keeps every block, so a page or a test that
// is held up misses nothing.

/**
 * A worklet module that passes on each block, with the frame at which it takes the first block to lie.
 * Blocks are placed by counting them: in Chromium, `currentFrame` falls behind while another thread
 * holds the graph's lock. It is never ahead, so the latest first frame is the true one.
 */
export const TAP = `registerProcessor('tap', class extends AudioWorkletProcessor {
  heard = 0;
  first = 0;
  process([channels], [[{ length }]]) {
    this.first = Math.max(this.first, currentFrame - this.heard);
    this.heard += length;
    this.port.postMessage([this.first, [0, 1].map((i) => channels[i] ?? new Float32Array(length))]);
    return true;
  }
});`;

/** Runs in the page, once the context has the module. */
export function openTap(context) {
  const node = new AudioWorkletNode(context, 'tap', { channelCountMode: 'explicit' });
  const blocks = [];
  let first = 0;
  node.port.onmessage = ({ data }) => {
    first = data[0];
    blocks.push(data[1]);
  };
  node.connect(context.destination);
  return {
    node,
    /** The frame after the last that has arrived. */
    end: () => first + 128 * blocks.length,
    /** Both channels between two of the context's frames. */
    slice: (from, to) =>
      [0, 1].map((channel) =>
        Float32Array.from({ length: to - from }, (_, i) => {
          const frame = from + i - first;
          return blocks[frame >> 7]?.[channel][frame & 127] ?? 0;
        }),
      ),
  };
}
