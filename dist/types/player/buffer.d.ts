/**
 * @param {BaseAudioContext} context
 * @param {import('../core/reader.js').Audio} audio
 */
export function toAudioBuffer(context: BaseAudioContext, { rate, channels }: import("../core/reader.js").Audio): AudioBuffer;
