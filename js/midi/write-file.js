// Events as the bytes of a Standard MIDI File, of format 1.

import { joinBytes } from '../base/bytes.js';
import { END_OF_TRACK, META } from './messages.js';

/** @import { MidiEvent } from './messages.js' */

/** The most that four bytes of a variable-length quantity hold. */
export const MAX_TICK = 2 ** 28 - 1;

/** @type {(value: number, length: number) => number[]} */
export const bigEndian = (value, length) =>
  Array.from({ length }, (_, i) => (value >>> (8 * (length - 1 - i))) & 255);

/** @param {number} value */
function quantity(value) {
  const bytes = [value & 127];
  for (let rest = value >> 7; rest; rest >>= 7) bytes.unshift(128 | (rest & 127));
  return bytes;
}

/** @type {(tag: string, body: number[]) => Uint8Array[]} */
const chunk = (tag, body) => [
  new TextEncoder().encode(tag),
  Uint8Array.from(bigEndian(body.length, 4)),
  Uint8Array.from(body),
];

/**
 * @param {MidiEvent[]} events in order
 * @param {number} end
 */
function trackBody(events, end) {
  const last = Math.max(end, events.at(-1)?.tick ?? 0);
  const ending = { tick: last, type: END_OF_TRACK, channel: 0, data: [] };
  const bytes = [];
  let [now, runningStatus] = [0, 0];
  for (const { tick, type, channel, data } of [...events, ending]) {
    const status = type + channel;
    bytes.push(...quantity(tick - now));
    if (type >= META) bytes.push(0xff, type - META, ...quantity(data.length));
    else if (status !== runningStatus) bytes.push(status);
    bytes.push(...Array.from(data));
    [now, runningStatus] = [tick, status];
  }
  return bytes;
}

/**
 * @param {MidiEvent[][]} tracks
 * @param {number} beatTicks
 * @param {number} end the tick that every track lasts until
 */
export function writeFile(tracks, beatTicks, end) {
  const header = [1, tracks.length, beatTicks].flatMap((value) => bigEndian(value, 2));
  const bodies = tracks.flatMap((events) => chunk('MTrk', trackBody(events, end)));
  return joinBytes([...chunk('MThd', header), ...bodies]);
}
