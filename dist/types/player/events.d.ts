export function isHeard(context: BaseAudioContext & Partial<AudioContext>, time: number, signal: AbortSignal): Promise<boolean>;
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
export const Target: new () => PlayerTarget;
/**
 * A row of a song is heard.
 */
export type Row = {
    /**
     * of the song, from 0, as in `range`
     */
    row: number;
    /**
     * from 0
     */
    step: number;
    /**
     * within the step, from 0; between two beats it has a fraction
     */
    beat: number;
    /**
     * the context's, at which the row begins
     */
    time: number;
};
export type PlayerEvents = {
    /**
     * the music has played to its end
     */
    ended: Event;
    row: Event & Row;
    beat: Event & Row;
    error: Event & {
        error: import("../base/error.js").KilotoneError;
    };
};
export type Listen = <Type extends keyof PlayerEvents>(type: Type, listener: (event: PlayerEvents[Type]) => void, options?: boolean | {
    once?: boolean;
    signal?: AbortSignal;
}) => void;
export type PlayerTarget = {
    addEventListener: Listen;
    removeEventListener: Listen;
} & EventTarget;
