// Small files in each format, built from [register, value] writes and numbers of ticks to wait.

export const TONE = [
  [0x23, 0x21],
  [0x63, 0xf0],
  [0x83, 0x08],
  [0xa0, 0x44],
  [0xb0, 0x32],
];
export const TONE_HERTZ = (0x244 * 49716) / 2 ** 16;
export const KEY_OFF = [0xb0, 0x12];

const hex = (byte) => byte.toString(16).padStart(2, '0');
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const word = (value) => [value & 255, value >> 8];
const long = (value) => [...word(value & 0xffff), ...word(value >>> 16)];
const encode = (steps, write, wait) =>
  steps.flatMap((step) => (Array.isArray(step) ? write(...step) : (step.bytes ?? wait(step))));

/** A step that goes into the file as it is. */
export const raw = (...bytes) => ({ bytes });

export function script(rate, steps) {
  const write = (address, value) => `r ${hex(address)} ${hex(value)}`;
  const other = (step) => (typeof step === 'string' ? step : `w ${step}`);
  return `OPL2 ${rate}\n${encode(steps, write, other).join('\n')}\n`;
}

export function vgm(steps, { loop = [], tags, fields = { 80: 3579545 }, command = 0x5a } = {}) {
  const [intro, looped] = [steps, loop].map((part) =>
    encode(
      part,
      (...write) => [command, ...write],
      (ticks) => [0x61, ...word(ticks)],
    ),
  );
  const text = tags && Buffer.from(`${tags.join('\0')}\0`, 'utf16le');
  const tail = tags ? ['Gd3 ', long(0x100), long(text.length), text] : [];
  const file = bytesOf('Vgm ', Array(0x7c).fill(0), intro, looped, [0x66], ...tail);
  const all = { 4: file.length - 4, 8: 0x151, 52: 0x80 - 52, ...fields };
  if (loop.length) all[28] = 0x80 + intro.length - 28;
  if (tags) all[20] = 0x81 + intro.length + looped.length - 20;
  for (const [offset, value] of Object.entries(all)) file.writeUInt32LE(value, Number(offset));
  return file;
}

export const oldDro = (data, hardware, ms = 0) =>
  bytesOf('DBRAWOPL', [0, 0, 1, 0], long(ms), long(data.length), hardware, data);

/** A register over 255 is in the second bank. */
export function dro(steps, tags = '') {
  const map = [...new Set(steps.filter(Array.isArray).map(([address]) => address & 255))];
  const write = (address, value) => [map.indexOf(address & 255) + 128 * (address >> 8), value];
  const data = encode(steps, write, (ms) => (ms % 256 ? [126, ms - 1] : [127, ms / 256 - 1]));
  const head = [...long(2), ...long(data.length / 2), ...long(0), 0, 0, 0, 126, 127, map.length];
  return bytesOf('DBRAWOPL', head, map, data, Buffer.from(tags, 'latin1'));
}

/** With tags it is of type 1. */
export function imf(steps, tags) {
  const data = encode(
    [0, ...steps],
    (...write) => [...write, 0, 0],
    (ticks) => [0, 0, ...word(ticks)],
  );
  return tags === undefined ? bytesOf(data) : bytesOf(word(data.length), data, tags);
}

/** The timer presses its keys, which only the core can play. */
export const TIMED_LOG = script(100, [...TONE, [8, 0x80], [4, 1], 5]);
