// Writes a ZzFXM song's stretches into tracks: one for each instrument at each pan, with a column
// for each channel. A stretch that resumes a note is a note that starts silently, in a column apart.

import { KilotoneError } from '../../base/error.js';
import { MAX_COLUMNS, MAX_TRACKS } from '../../base/limits.js';
import { NOTE_OFF } from '../../song/score.js';

/**
 * @import { Zzfx } from './instrument.js'
 *
 * @typedef {import('./channels.js').Stretch & { channel: number }} Stretch
 * @typedef {{ instrument: Zzfx, name: string, stretches: Stretch[], transpose: number }} Part
 *   all that one instrument plays
 * @typedef {{ part: Part, pan: number, scale: number, columns: Stretch[][] }} Staff a track to be
 */

/** The spacings to which pans are rounded, in turn, until the tracks are few enough. */
const PAN_SPACINGS = [0, 0.1, 0.25, 0.5, 1];

/** Drops what binary fractions add to decimal ones. @param {number} value */
export const tidy = (value) => Math.round(value * 1e6) / 1e6;

/** @param {Stretch} stretch */
const isResumed = ({ start, volumes }) => start < volumes[0][0];

/**
 * A pan beyond 1 inverts the other side, which takes a track for each.
 * @type {(pan: number, scale: number) => [pan: number, scale: number][]}
 */
const placesOf = (pan, scale) =>
  Math.abs(pan) <= 1
    ? [[pan, scale]]
    : [-1, 1].map((side) => [side, (scale * (1 + side * pan)) / 2]);

/**
 * A note fades out the one before it, so it cannot come where that one stops dead.
 * @type {(last: Stretch, next: Stretch) => boolean}
 */
const mayFollow = (last, next) =>
  last.channel === next.channel &&
  isResumed(last) === isResumed(next) &&
  last.end + Number(last.isStopped && !last.fades) <= Math.max(next.start, 0);

/** @type {(part: Part, spacing: number) => Staff[]} */
function stavesOf(part, spacing) {
  /** @type {Map<string, Staff>} */
  const staves = new Map();
  for (const stretch of part.stretches.toSorted((a, b) => a.start - b.start)) {
    const rounded = spacing ? Math.round(stretch.pan / spacing) * spacing : stretch.pan;
    for (const [pan, scale] of placesOf(rounded, stretch.scale)) {
      const key = `${pan} ${scale}`;
      const staff = staves.get(key) ?? { part, pan, scale, columns: [] };
      const column = staff.columns.find((other) => mayFollow(other[other.length - 1], stretch));
      if (column) column.push(stretch);
      else staff.columns.push([stretch]);
      staves.set(key, staff);
      // Past this the song is refused for its tracks, however it goes on.
      if (staff.columns.length > MAX_TRACKS * MAX_COLUMNS) return splitStaff(staff);
    }
  }
  return [...staves.values()].flatMap(splitStaff);
}

/** @param {Staff} staff */
function splitStaff(staff) {
  const order = (/** @type {Stretch[]} */ [first]) => first.channel + (isResumed(first) ? 1000 : 0);
  const columns = staff.columns.toSorted((a, b) => order(a) - order(b));
  return Array.from({ length: Math.ceil(columns.length / MAX_COLUMNS) }, (_, i) => ({
    ...staff,
    columns: columns.slice(i * MAX_COLUMNS, (i + 1) * MAX_COLUMNS),
  }));
}

/**
 * Calls `write` with each cell of a stretch. A later cell replaces an earlier one.
 * @type {(stretch: Stretch, note: number, write: (row: number, cell: unknown) => void) => void}
 */
function writeStretch(stretch, note, write) {
  const start = Math.max(stretch.start, 0);
  write(start, { note, volume: 0 });
  for (const [row, exact] of stretch.volumes) {
    const volume = tidy(exact);
    write(row, row > start ? { volume } : volume === 1 ? note : { note, volume });
  }
  if (stretch.isStopped) write(stretch.end, stretch.fades ? NOTE_OFF : { volume: 0 });
}

/** @type {(staff: Staff, stepRows: number[]) => unknown[]} */
function trackOf({ part, pan, scale, columns }, stepRows) {
  /** @type {unknown[][]} */
  const rows = [];
  columns.forEach((stretches, column) => {
    for (const stretch of stretches) {
      writeStretch(stretch, stretch.note + part.transpose, (row, cell) => {
        rows[row] ??= Array(columns.length).fill(0);
        rows[row][column] = cell;
      });
    }
  });

  /** @type {Map<string, number>} */
  const numbers = new Map();
  /** @type {unknown[][]} */
  const patterns = [];
  let end = 0;
  const sequence = stepRows.map((count) => {
    end += count;
    const pattern = rows.slice(end - count, end);
    if (!pattern.some(Boolean)) return 0;
    const key = JSON.stringify(pattern.slice(0, pattern.findLastIndex(Boolean) + 1));
    if (!numbers.has(key)) numbers.set(key, patterns.push(pattern));
    return numbers.get(key);
  });

  // ZzFXM shares the sound between the sides, where a track's pan only turns one of them down.
  const louder = (1 + Math.abs(pan)) / 2;
  const extras = { volume: tidy(louder), pan: tidy(pan / louder), name: part.name };
  const { volume = 1 } = part.instrument;
  return [{ ...part.instrument, volume: volume * scale }, sequence, patterns, extras];
}

/**
 * @param {Part[]} parts
 * @param {number[]} stepRows
 * @param {string[]} warnings
 */
export function tracksOf(parts, stepRows, warnings) {
  if (parts.some(({ stretches }) => stretches.some(({ start }) => start < 0)))
    warnings.push('a channel is longer than one of the first patterns, so a note in it is shifted');
  for (const spacing of PAN_SPACINGS) {
    const staves = parts.flatMap((part) => stavesOf(part, spacing));
    if (staves.length > MAX_TRACKS) continue;
    if (spacing) warnings.push(`its pans are rounded to ${spacing}, to fit ${MAX_TRACKS} tracks`);
    // A silent song still has its length.
    if (!staves.length) return [[{ engine: 'zzfx', zzfxm: true }, stepRows.map(() => 0), []]];
    return staves.map((staff) => trackOf(staff, stepRows));
  }
  throw new KilotoneError('limit', `it needs more than the limit of ${MAX_TRACKS} tracks`);
}
