// Puts a song's tracks on MIDI's sixteen channels, and writes their messages.

import * as midi from './messages.js';

/**
 * @import { Line } from './lines.js'
 * @import { MidiEvent } from './messages.js'
 */

const CHANNELS = 16;

/** At one tick: keys go up, then controllers move, then keys go down. */
const [UP, MOVE, DOWN] = [0, 1, 2];

/** @type {(a: Line, b: Line) => boolean} */
const areSteadyAlike = (a, b) =>
  [
    [a.volumes, b.volumes],
    [a.pans, b.pans],
    [a.bends, b.bends],
  ].every((curves) => curves.flat().every(({ value }) => value === curves[0][0].value));

/** How many of one line's notes would change the sound of another's. @type {(a: Line, b: Line) => number} */
function clashes(a, b) {
  if (a.program === b.program && areSteadyAlike(a, b)) return 0;
  let [count, next, until] = [0, 0, 0];
  for (const { start } of a.notes) {
    for (; b.notes[next]?.start <= start; next++) until = Math.max(until, b.notes[next].end);
    if (start < until) count++;
  }
  return count;
}

/**
 * A channel each while they last, and then the one whose lines are least in the way.
 * @param {Line[]} lines
 * @param {Set<string>} leftOut
 */
function shareChannels(lines, leftOut) {
  /** @type {Line[][]} */
  const channels = Array.from({ length: CHANNELS }, () => []);
  const melodic = channels.filter((_, number) => number !== midi.DRUM_CHANNEL);
  for (const line of lines.filter(({ notes }) => notes.length)) {
    const choices = line.isDrum ? [channels[midi.DRUM_CHANNEL]] : melodic;
    const costs = choices.map((others) =>
      others.reduce(
        (sum, other) => sum + 1 / lines.length + clashes(line, other) + clashes(other, line),
        0,
      ),
    );
    const least = Math.min(...costs);
    if (least >= 1) leftOut.add('the separate volume, pan and bend of tracks that share a channel');
    choices[costs.indexOf(least)].push(line);
  }
  return channels;
}

/** Writes one channel's messages, leaving out those that would change nothing. */
class ChannelWriter {
  /** The last value of each setting. @type {Map<number, number>} */
  #sent = new Map([[midi.BEND, midi.BEND_CENTRE]]);

  /**
   * @param {number} channel
   * @param {Line[]} lines
   * @param {Map<Line, MidiEvent[]>} tracks
   * @param {number} fullVolume the track volume that is written as 127
   */
  constructor(channel, lines, tracks, fullVolume) {
    this.channel = channel;
    this.tracks = tracks;
    this.fullVolume = fullVolume;
    const widest = lines
      .flatMap(({ bends }) => bends)
      .reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    this.bendRange = Math.max(Math.ceil(widest), midi.USUAL_BEND_RANGE);
    if (this.bendRange === midi.USUAL_BEND_RANGE) return;
    const none = 127;
    const controls = [
      [midi.REGISTERED, 0],
      [midi.REGISTERED_FINE, 0],
      [midi.DATA, this.bendRange],
      [midi.DATA_FINE, 0],
      [midi.REGISTERED, none],
      [midi.REGISTERED_FINE, none],
    ];
    for (const data of controls) this.send(lines[0], 0, midi.CONTROL, data);
  }

  /** @type {(line: Line, tick: number, type: number, data: number[]) => void} */
  send(line, tick, type, data) {
    this.tracks.get(line)?.push({ tick, type, channel: this.channel, data });
  }

  /** Sets the channel as a line has it at a tick. @type {(line: Line, tick: number) => void} */
  follow(line, tick) {
    const [volume, pan, bend] = [line.volumes, line.pans, line.bends].map(
      (curve) => curve[midi.indexAt(curve, tick)].value,
    );
    const [level, position] = [midi.levelOf(volume / this.fullVolume), midi.positionOf(pan)];
    const wheel = Math.min(Math.round(midi.BEND_CENTRE * (1 + bend / this.bendRange)), 0x3fff);
    /** @type {(setting: number, value: number, type: number, data: number[]) => void} */
    const set = (setting, value, type, data) => {
      if (this.#sent.get(setting) !== value) this.send(line, tick, type, data);
      this.#sent.set(setting, value);
    };
    set(midi.PROGRAM, line.program, midi.PROGRAM, [line.program]);
    set(midi.VOLUME, level, midi.CONTROL, [midi.VOLUME, level]);
    set(midi.PAN, position, midi.CONTROL, [midi.PAN, position]);
    set(midi.BEND, wheel, midi.BEND, [wheel & 127, wheel >> 7]);
  }

  /** The channel follows the line that last began a note. @param {Line[]} lines */
  write(lines) {
    const moments = lines.flatMap((line) => [
      ...line.notes.flatMap((note) => [
        { tick: note.start, order: DOWN, line, note },
        { tick: note.end, order: UP, line, note },
      ]),
      ...[...line.volumes, ...line.pans, ...line.bends].map(({ tick }) => ({
        tick,
        order: MOVE,
        line,
        note: undefined,
      })),
    ]);
    let leader = lines.reduce((first, line) =>
      line.notes[0].start < first.notes[0].start ? line : first,
    );
    for (const { tick, order, line, note } of moments.sort(
      (a, b) => a.tick - b.tick || a.order - b.order,
    )) {
      if (order === DOWN) leader = line;
      if (order !== UP && line === leader) this.follow(line, tick);
      // A velocity of 0 is a key-up, and keeps the running status.
      if (note)
        this.send(line, tick, midi.KEY_DOWN, [
          note.key,
          order === UP ? 0 : Math.max(midi.levelOf(note.volume), 1),
        ]);
    }
  }
}

/**
 * @param {Line[]} lines
 * @param {Set<string>} leftOut
 * @returns {MidiEvent[][]} those of each line, in order
 */
export function channelEvents(lines, leftOut) {
  const tracks = new Map(lines.map((line) => [line, /** @type {MidiEvent[]} */ ([])]));
  const fullVolume = lines
    .flatMap(({ volumes }) => volumes)
    .reduce((most, { value }) => Math.max(most, value), 1);
  shareChannels(lines, leftOut).forEach((sharers, channel) => {
    if (sharers.length) new ChannelWriter(channel, sharers, tracks, fullVolume).write(sharers);
  });
  return [...tracks.values()];
}
