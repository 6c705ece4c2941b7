// Which notes share a track of the song.

import { MAX_TRACKS } from '../base/limits.js';

/**
 * @import { Channel, PlayedNote } from './channel.js'
 * @typedef {{ track: number, channel: Channel, isDrum: boolean, program: number, notes: PlayedNote[] }} Part
 */

/**
 * @param {PlayedNote[]} notes
 * @param {boolean} byTrack whether two tracks of the file on one channel stay apart
 */
function group(notes, byTrack) {
  /** @type {Map<Channel, Map<string, Part>>} */
  const channels = new Map();
  for (const note of notes) {
    const { track, channel, isDrum, program } = note;
    const parts = channels.get(channel) ?? new Map();
    const key = `${byTrack && track} ${isDrum} ${program}`;
    if (!parts.has(key)) parts.set(key, { track, channel, isDrum, program, notes: [] });
    parts.get(key).notes.push(note);
    channels.set(channel, parts);
  }
  return [...channels.values()]
    .flatMap((parts) => [...parts.values()])
    .sort((a, b) => a.track - b.track || a.channel.number - b.channel.number);
}

/** How badly one part stands in for another. @type {(a: Part, b: Part) => number} */
const distance = (a, b) =>
  1000 * Number(a.isDrum !== b.isDrum) +
  200 * Number(a.channel !== b.channel) +
  8 * Number(a.program >> 3 !== b.program >> 3) +
  Math.abs(a.program - b.program);

/**
 * A part for each track, channel and program. Where that is more than a song has tracks, the
 * smallest parts join those most like them.
 * @param {PlayedNote[]} notes
 * @param {Set<string>} leftOut
 */
export function partsOf(notes, leftOut) {
  const apart = group(notes, true);
  const parts = apart.length > MAX_TRACKS ? group(notes, false) : apart;
  if (parts.length <= MAX_TRACKS) return parts;

  const bySize = [...parts].sort((a, b) => b.notes.length - a.notes.length);
  const needed = [true, false].flatMap(
    (wanted) => bySize.find(({ isDrum }) => isDrum === wanted) ?? [],
  );
  const ranked = [...new Set([...needed, ...bySize])];
  const hosts = ranked.slice(0, MAX_TRACKS);
  for (const guest of ranked.slice(MAX_TRACKS)) {
    const host = hosts.reduce((best, one) =>
      distance(one, guest) < distance(best, guest) ? one : best,
    );
    for (const note of guest.notes) host.notes.push(note);
  }
  for (const host of hosts) host.notes.sort((a, b) => a.start - b.start);
  leftOut.add(
    `the programs of ${parts.length - MAX_TRACKS} parts past the limit of ${MAX_TRACKS} tracks`,
  );
  return parts.filter((part) => hosts.includes(part));
}
