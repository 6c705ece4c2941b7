/**
 * @param {BaseAudioContext} context
 * @param {import('../core/reader.js').Audio} audio
 */
export function toAudioBuffer(context, { rate, channels }) {
  // An AudioBuffer cannot be empty.
  const buffer = context.createBuffer(channels.length, channels[0].length || 1, rate);
  for (const [i, samples] of channels.entries()) buffer.copyToChannel(samples, i);
  return buffer;
}
