// Boils a log down to what each register holds at each sample, so that the script needs no rule
// about the order of writes. Some things that the chip keeps elsewhere get spare bits:
//
//   80 bit 8   the sustain level is 15, which counts as 31
//   B0 bit 7   the key went off and on again; the script clears it
//   BE         the same for single drums, in the bits of BD
//   B0 bit 6   the low bit of the key scale, in a script whose logs use note select

import { Obstacle } from '../../generator.js';

/**
 * @typedef {'drums' | 'tremolo' | 'vibrato' | 'keyLevel' | 'waves' | 'retrigger' | 'drumRetrigger'
 *   | 'noteSelect'} Feature
 * @typedef {[tick: number, address: number, value: number]} Write
 */

const [TEST, TIMER_CONTROL, MODE, DRUMS, DRUM_RETRIGGERS] = [0x01, 0x04, 0x08, 0xbd, 0xbe];
const [CHARACTER, LEVEL, FREQUENCY, KEY_BLOCK, CONNECTION, WAVE] = [32, 64, 160, 176, 192, 224];
const SUSTAIN_RELEASE = 128;
const [WAVES_ON, KEY, RHYTHM, NOTE_SELECT, CSM] = [0x20, 0x20, 0x20, 0x40, 0x80];
const [KEY_SCALE_BIT, RETRIGGER] = [0x40, 0x80];

const CHANNEL_AT = [0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 1, 2, -1, -1, 0, 1];
const DRUM_KEYS = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16, 16, 1, 8, 4, 2]; // two for each channel
const MULTIPLIERS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 12, 12, 15, 15];

/** Where a write goes, and the bits of it that count. @type {(address: number, value: number) => number[]} */
function resolve(address, value) {
  const row = address & 0xf0;
  if (address === DRUMS) return [address, value & RHYTHM ? value : value & 0xc0];
  if (row >= FREQUENCY && row <= CONNECTION) {
    const channel = CHANNEL_AT[address & 15];
    const mask = row === FREQUENCY ? 255 : row === KEY_BLOCK ? 63 : 15;
    return channel < 0 ? [] : [row + channel, value & mask];
  }
  if (address === TIMER_CONTROL && value & 0x80) return [];
  if (address < CHARACTER) return [address, value];
  if (row === 0xd0 || address % 8 > 5 || address % 32 > 21) return [];
  if (address < LEVEL) return [address, (value & 0xf0) | MULTIPLIERS[value & 15]];
  if (row >> 5 === SUSTAIN_RELEASE >> 5 && value >= 0xf0) return [address, value + 256];
  return [address, address < WAVE ? value : value & 3];
}

/** Follows a chip's registers, and tells what the script's must be set to. */
export class Settler {
  /** @type {Set<Feature>} */
  features = new Set();
  #registers = new Uint16Array(256);
  #settled = new Uint16Array(256);
  #keyScales = new Uint8Array(9);

  /** A bit for each operator. */
  #keys() {
    const registers = this.#registers;
    return DRUM_KEYS.reduce((keys, drum, i) => {
      const isDown = registers[KEY_BLOCK + (i >> 1)] & KEY || registers[DRUMS] & drum;
      return isDown ? keys | (1 << i) : keys;
    }, 0);
  }

  /**
   * @param {Write[]} writes those between two samples
   * @returns {number[][]} addresses and values
   */
  settle(writes) {
    const registers = this.#registers;
    const touched = new Set();
    let lifted = 0;
    for (const [, written, bits] of writes) {
      const [address, value] = resolve(written, bits);
      if (!address || (address >= WAVE && !(registers[TEST] & WAVES_ON))) continue;
      const before = (address & 0xf0) === KEY_BLOCK ? this.#keys() : 0;
      registers[address] = value;
      if (before) lifted |= before & ~this.#keys();
      if (address >= CHARACTER) touched.add(address);
      if (address >= FREQUENCY && address < FREQUENCY + 9) touched.add(address + 16);
    }
    if (registers[MODE] & CSM && registers[TIMER_CONTROL] & 1)
      throw new Obstacle('it has the timer press the keys (CSM)');

    const pulses = this.#pulses(lifted && lifted & this.#keys());
    return [...new Set([...touched, ...pulses.keys()])].flatMap((address) => {
      const value = this.#valueOf(address, touched.has(address));
      const pulse = pulses.get(address) ?? 0;
      if (value === this.#settled[address] && !pulse) return [];
      this.#settled[address] = value;
      this.#survey(address, value | pulse);
      return [[address, value | pulse]];
    });
  }

  /** The bits that restart some operators, by their addresses. @param {number} operators */
  #pulses(operators) {
    const pulses = new Map();
    for (let i = 0; operators >> i; i++) {
      if (((operators >> (i & ~1)) & 3) === 3) pulses.set(KEY_BLOCK + (i >> 1), RETRIGGER);
      else if ((operators >> i) & 1)
        pulses.set(DRUM_RETRIGGERS, pulses.get(DRUM_RETRIGGERS) | DRUM_KEYS[i]);
    }
    return pulses;
  }

  /** @type {(address: number, isTouched: boolean) => number} */
  #valueOf(address, isTouched) {
    const value = this.#registers[address];
    const channel = address - KEY_BLOCK;
    if (channel < 0 || channel > 8) return value;
    if (isTouched)
      this.#keyScales[channel] = this.#registers[MODE] & NOTE_SELECT ? value : value >> 1;
    return this.#keyScales[channel] & 1 ? value | KEY_SCALE_BIT : value;
  }

  /** @type {(address: number, value: number) => void} */
  #survey(address, value) {
    const row = address & 0xe0;
    const isNote = isKeyBlock(address);
    /** @type {Record<Feature, unknown>} */
    const uses = {
      drums: address === DRUMS && value & RHYTHM,
      tremolo: row === CHARACTER && value & 0x80,
      vibrato: row === CHARACTER && value & 0x40,
      keyLevel: row === LEVEL && value > 63,
      waves: row === WAVE,
      retrigger: isNote && value & RETRIGGER,
      drumRetrigger: address === DRUM_RETRIGGERS,
      noteSelect: isNote && ((value >> 6) ^ (value >> 1)) & 1,
    };
    for (const name in uses) {
      const feature = /** @type {Feature} */ (name);
      if (uses[feature]) this.features.add(feature);
    }
    if (uses.drumRetrigger) this.features.add('drums');
  }
}

/** @param {number} address */
const isKeyBlock = (address) => address >= KEY_BLOCK && address < KEY_BLOCK + 9;

/** A settled value, for a script without note select. @type {(address: number, value: number) => number} */
export const withoutKeyScale = (address, value) =>
  isKeyBlock(address) ? value & ~KEY_SCALE_BIT : value;
