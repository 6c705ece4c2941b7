/** To be called in a gesture, since no context may run before one. @param {AudioContextLatencyCategory} latencyHint */
export function openContext(latencyHint) {
  // Without this, the mute switch of an iPhone or iPad silences the page.
  const { audioSession } = /** @type {{ audioSession?: { type: string } }} */ (navigator);
  if (audioSession) audioSession.type = 'playback';
  return new AudioContext({ latencyHint });
}
