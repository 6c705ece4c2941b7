export function setPoint(curve: Curve, tick: number, value: number): void;
export class Channel {
    /**
     * @param {number} number 0 to 15
     * @param {number} overlapTicks how late the key-up of a repeated note may be
     * @param {Set<string>} leftOut
     */
    constructor(number: number, overlapTicks: number, leftOut: Set<string>);
    program: number;
    bank: number;
    volume: number;
    expression: number;
    wheel: number;
    isPedalDown: boolean;
    parameter: number;
    /** The registered parameters, of 14 bits each. */
    parameters: number[];
    /** @type {Curve} */
    gains: Curve;
    /** @type {Curve} */
    pans: Curve;
    /** In semitones, with the tuning. @type {Curve} */
    bends: Curve;
    /** The latest note of each key, by track and key: two hands may share a channel. @type {Map<number, PlayedNote>} */
    latest: Map<number, PlayedNote>;
    /** The same, whatever the track. @type {PlayedNote[]} */
    latestOfKey: PlayedNote[];
    /** @type {Set<PlayedNote>} */
    down: Set<PlayedNote>;
    /** @type {Set<PlayedNote>} */
    pedalled: Set<PlayedNote>;
    number: number;
    isDrum: boolean;
    overlapTicks: number;
    leftOut: Set<string>;
    /** @param {import('./read-file.js').FileEvent} event */
    keyDown({ tick, data, track, byte }: import("./read-file.js").FileEvent): PlayedNote;
    /** @param {import('./read-file.js').FileEvent} event */
    keyUp({ tick, data, track }: import("./read-file.js").FileEvent): void;
    release(note: PlayedNote, tick: number): void;
    /** @param {number} tick */
    endPedalled(tick: number): void;
    /** Ends what still sounds when the file does. @param {number} tick */
    finish(tick: number): void;
    bend(tick: number, wheel?: number): void;
    enterData(tick: number, controller: number, value: number): void;
    control(tick: number, controller: number, value: number): void;
    otherControl(tick: number, controller: number, value: number): void;
}
/**
 * A value through time, from tick 0. No two points in a row have the same value.
 */
export type Curve = {
    tick: number;
    value: number;
}[];
/**
 * A value through time, from tick 0. No two points in a row have the same value.
 */
export type PlayedNote = {
    start: number;
    /**
     * with the pedal; Infinity while the key is down
     */
    end: number;
    key: number;
    velocity: number;
    program: number;
    isDrum: boolean;
    /**
     * of the file
     */
    track: number;
    byte: number;
    channel: Channel;
    /**
     * key-ups that may yet come: two if the key was struck while it was down
     */
    owed: number;
    /**
     * a key-up that was taken for that of the note before
     */
    doubtfulEnd?: number | undefined;
};
