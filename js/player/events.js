// What a player tells its listeners.

/**
 * A row of a song is heard.
 * @typedef {object} Row
 * @property {number} row of the song, from 0, as in `range`
 * @property {number} step from 0
 * @property {number} beat within the step, from 0; between two beats it has a fraction
 * @property {number} time the context's, at which the row begins
 */

/**
 * @typedef {object} PlayerEvents
 * @property {Event} ended the music has played to its end
 * @property {Event & Row} row
 * @property {Event & Row} beat
 * @property {Event & { error: import('../base/error.js').KilotoneError }} error
 */

/**
 * @typedef {<Type extends keyof PlayerEvents>(type: Type, listener: (event: PlayerEvents[Type]) => void,
 *   options?: boolean | { once?: boolean, signal?: AbortSignal }) => void} Listen
 * @typedef {{ addEventListener: Listen, removeEventListener: Listen } & EventTarget} PlayerTarget
 */

/** An EventTarget whose events have types. @type {new () => PlayerTarget} */
export const Target = /** @type {any} */ (EventTarget);

/**
 * Waits until a time of the context has reached the speakers, and tells whether it ever did.
 * @type {(context: BaseAudioContext & Partial<AudioContext>, time: number, signal: AbortSignal) => Promise<boolean>}
 */
export async function isHeard(context, time, signal) {
  for (;;) {
    const wait =
      time + (context.baseLatency ?? 0) + (context.outputLatency ?? 0) - context.currentTime;
    if (wait <= 0 || signal.aborted) return wait <= 0;
    await new Promise((resolve) => setTimeout(resolve, wait * 1000));
  }
}
