/**
 * @param {BaseAudioContext} context
 * @param {import('../reader.js').Audio} audio
 */
export function toAudioBuffer(context: BaseAudioContext, { rate, channels }: import("../reader.js").Audio): AudioBuffer;
