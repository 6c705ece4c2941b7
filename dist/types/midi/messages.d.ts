/**
 * General MIDI's law is the square. Of the gains that stand for a level, this is a short decimal.
 * @param {number} level 0 to 127, not always whole
 */
export function gainOf(level: number): number;
/**
 * The index of the last item that is no later than a time, or -1.
 * @param {Record<string, number>[]} items in order
 * @param {number} time
 * @param {string} [unit] the field that holds an item's
 */
export function indexAt(items: Record<string, number>[], time: number, unit?: string): number;
/**
 * @typedef {object} MidiEvent
 * @property {number} tick from the start of its track
 * @property {number} type the status byte without its channel; or META plus the number of a meta event
 * @property {number} channel 0 to 15
 * @property {ArrayLike<number>} data
 */
export const KEY_UP: 128;
export const KEY_DOWN: 144;
export const KEY_PRESSURE: 160;
export const CONTROL: 176;
export const PROGRAM: 192;
export const PRESSURE: 208;
export const BEND: 224;
export const EXCLUSIVE: 240;
export const ESCAPE: 247;
export const META: 65280;
export const TEXT: 65281;
export const COPYRIGHT: 65282;
export const TRACK_NAME: 65283;
export const LYRIC: 65285;
export const MARKER: 65286;
export const PORT: 65313;
export const END_OF_TRACK: 65327;
export const TEMPO: 65361;
export const TIME_SIGNATURE: 65368;
export const BANK: 0;
export const DATA: 6;
export const VOLUME: 7;
export const PAN: 10;
export const EXPRESSION: 11;
export const DATA_FINE: 38;
export const PEDAL: 64;
export const UNREGISTERED_FINE: 98;
export const UNREGISTERED: 99;
export const REGISTERED_FINE: 100;
export const REGISTERED: 101;
export const LOOP_START: 111;
export const SOUND_OFF: 120;
export const RESET: 121;
export const DRUM_CHANNEL: 9;
export const CONCERT_PITCH: 440;
export const USUAL_TEMPO: 500000;
export const USUAL_BEND_RANGE: 2;
export const BEND_CENTRE: 8192;
/** A song's note is a MIDI key plus this. */
export const KEY_TO_NOTE: 75;
/** @type {(value: number, least: number, most: number) => number} */
export const clamp: (value: number, least: number, most: number) => number;
/** @type {(value: number, places: number) => number} */
export const roundTo: (value: number, places: number) => number;
export function levelOf(gain: number): number;
export function panOf(position: number): number;
export function positionOf(pan: number): number;
export type MidiEvent = {
    /**
     * from the start of its track
     */
    tick: number;
    /**
     * the status byte without its channel; or META plus the number of a meta event
     */
    type: number;
    /**
     * 0 to 15
     */
    channel: number;
    data: ArrayLike<number>;
};
