// The numbers of MIDI 1.0 and General MIDI, and how their values compare with a song's.

/**
 * @typedef {object} MidiEvent
 * @property {number} tick from the start of its track
 * @property {number} type the status byte without its channel; or META plus the number of a meta event
 * @property {number} channel 0 to 15
 * @property {ArrayLike<number>} data
 */

export const KEY_UP = 0x80;
export const KEY_DOWN = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROL = 0xb0;
export const PROGRAM = 0xc0;
export const PRESSURE = 0xd0;
export const BEND = 0xe0;
export const EXCLUSIVE = 0xf0;
export const ESCAPE = 0xf7;

export const META = 0xff00;
export const TEXT = 0xff01;
export const COPYRIGHT = 0xff02;
export const TRACK_NAME = 0xff03;
export const LYRIC = 0xff05;
export const MARKER = 0xff06;
export const PORT = 0xff21;
export const END_OF_TRACK = 0xff2f;
export const TEMPO = 0xff51;
export const TIME_SIGNATURE = 0xff58;

// Controllers.
export const BANK = 0;
export const DATA = 6;
export const VOLUME = 7;
export const PAN = 10;
export const EXPRESSION = 11;
export const DATA_FINE = 38;
export const PEDAL = 64;
export const UNREGISTERED_FINE = 98;
export const UNREGISTERED = 99;
export const REGISTERED_FINE = 100;
export const REGISTERED = 101;
export const LOOP_START = 111;
export const SOUND_OFF = 120;
export const RESET = 121;

export const DRUM_CHANNEL = 9;
export const CONCERT_PITCH = 440;
export const USUAL_TEMPO = 500000; // microseconds a beat
export const USUAL_BEND_RANGE = 2; // semitones
export const BEND_CENTRE = 8192;

/** A song's note is a MIDI key plus this. */
export const KEY_TO_NOTE = 75;

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(value: number, places: number) => number} */
export const roundTo = (value, places) => Math.round(value * 10 ** places) / 10 ** places + 0;

/** The velocity, volume or expression that gives a gain. @param {number} gain */
export const levelOf = (gain) => Math.min(Math.round(127 * Math.sqrt(gain)), 127);

/**
 * General MIDI's law is the square. Of the gains that stand for a level, this is a short decimal.
 * @param {number} level 0 to 127, not always whole
 */
export function gainOf(level) {
  const exact = (level / 127) ** 2;
  const short = Number(exact.toPrecision(2));
  return levelOf(short) === Math.round(level) ? short : Number(exact.toPrecision(3));
}

/** @param {number} position 0 to 127, where 0 and 1 are both fully left */
export const panOf = (position) => roundTo(Math.max(position - 64, -63) / 63, 2);

/** @param {number} pan */
export const positionOf = (pan) => Math.round(64 + 63 * pan);

/**
 * The index of the last item that is no later than a time, or -1.
 * @param {Record<string, number>[]} items in order
 * @param {number} time
 * @param {string} [unit] the field that holds an item's
 */
export function indexAt(items, time, unit = 'tick') {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle][unit] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
