// What each track of a song plays, in MIDI's terms but on no channel yet.

import { noteFramesOf } from '../engines/index.js';
import { isKit } from '../song/kit.js';
import { eventsOf } from '../song/marks.js';
import { KEY_TO_NOTE } from './messages.js';

/**
 * @import { Song, Track } from '../song/score.js'
 * @import { Timeline } from '../song/timeline.js'
 * @import { Curve } from './channel.js'
 *
 * @typedef {{ start: number, end: number, key: number, volume: number }} LineNote
 *
 * @typedef {object} Line times are ticks, and the curves start at 0
 * @property {string} [name]
 * @property {boolean} isDrum
 * @property {number} program
 * @property {LineNote[]} notes in order
 * @property {Curve} volumes
 * @property {Curve} pans
 * @property {Curve} bends in semitones
 */

/** The General MIDI keys of the OPL2's own drums. @type {Record<string, number>} */
const CHIP_DRUM_KEYS = { bass: 36, snare: 38, tom: 45, cymbal: 49, hihat: 42 };

/** A ramp is written as steps of about this many ticks. */
const RAMP_TICKS = 40;
const MOST_RAMP_STEPS = 128;

/**
 * Takes a curve from its last value to another, and drops what it was to do from then on.
 * @type {(curve: Curve, from: number, to: number, value: number, start?: number) => void}
 */
function steer(curve, from, to, value, start = curve[curve.length - 1].value) {
  while (curve.length && curve[curve.length - 1].tick >= from) curve.pop();
  if (!curve.length && to) curve.push({ tick: 0, value: start });
  const steps = Math.min(Math.ceil((to - from) / RAMP_TICKS), MOST_RAMP_STEPS);
  for (let step = 1; step < steps; step++) {
    const share = step / steps;
    curve.push({
      tick: Math.round(from + (to - from) * share),
      value: start + (value - start) * share,
    });
  }
  curve.push({ tick: to, value });
}

/** A channel has each key once, so a note ends when its key is struck again. @param {LineNote[]} notes */
function withoutOverlaps(notes) {
  /** @type {LineNote[]} */
  const latest = [];
  return notes.filter((note) => {
    const before = latest[note.key];
    if (before?.start === note.start) {
      before.end = Math.max(before.end, note.end);
      before.volume = Math.max(before.volume, note.volume);
      return false;
    }
    if (before) before.end = Math.min(before.end, note.start);
    latest[note.key] = note;
    return true;
  });
}

/**
 * @param {Track} track
 * @param {Timeline} timeline
 * @param {(frame: number) => number} tickAt
 * @param {number} endTick
 * @param {Set<string>} leftOut
 * @returns {Line}
 */
function lineOf(track, timeline, tickAt, endTick, leftOut) {
  const [instrument, sequence, , { name, program, volume = 1, pan = 0, effect } = {}] = track;
  const drumKey = Array.isArray(instrument) ? undefined : CHIP_DRUM_KEYS[instrument.drum];
  const isDrum = isKit(instrument) || Boolean(drumKey);
  const noteFrames = isDrum ? undefined : noteFramesOf(instrument);
  /** @param {number} row */
  const tickOfRow = (row) => Math.min(tickAt(timeline.frameAt(row)), endTick);
  const trackEnd = tickOfRow(timeline.stepStart(sequence.length));
  const [volumes, pans, bends] = [volume, pan, 0].map((value) => [{ tick: 0, value }]);
  /** @type {LineNote[]} */
  const notes = [];
  /** The notes that each column's next note-off ends, and the slide of its latest. */
  const columns = new Map();

  for (const { type, row, frame, column, value, over, note = 0 } of eventsOf(track, timeline)) {
    const tick = tickAt(frame);
    if (tick >= endTick) break;
    if (!columns.has(column)) columns.set(column, { sounding: [], slide: 0 });
    const state = columns.get(column);
    if (type === 'off' || (type === 'note' && !noteFrames)) {
      for (const held of state.sounding.splice(0))
        held.end = Math.min(held.end, Math.max(tick, held.start + 1));
    }
    if (type === 'note') {
      const key = drumKey ?? note - KEY_TO_NOTE;
      // A drum with no note-off gets a row: General MIDI's ring out whatever their length.
      const gateEnd = isDrum ? tickOfRow(row + 1) : trackEnd;
      const end = noteFrames
        ? Math.min(tickAt(frame + noteFrames(instrument, note)), endTick)
        : gateEnd;
      const played = { start: tick, end: Math.max(end, tick + 1), key, volume: value };
      if (key < 0 || key > 127) leftOut.add('notes outside its 128 keys');
      else notes.push(played);
      state.sounding.push(played);
      state.slide = 0;
      steer(bends, tick, tick, 0);
    } else if (type === 'slide' && !noteFrames && state.sounding.length) {
      steer(bends, tick, tickOfRow(row + over), value, state.slide);
      state.slide = value;
    } else if (type === 'trackVolume') steer(volumes, tick, tickOfRow(row + over), value);
    else if (type === 'trackPan') steer(pans, tick, tickOfRow(row + over), value);
    else if (type === 'volume') leftOut.add("changes of a note's volume");
    else if (type === 'change') leftOut.add("changes of an instrument's values");
  }

  if (effect) leftOut.add('effects');
  if (notes.length && !isDrum && program === undefined)
    leftOut.add('instruments (a track with no program gets the piano)');
  return {
    name,
    isDrum,
    program: program ?? 0,
    notes: withoutOverlaps(notes),
    volumes,
    pans,
    bends,
  };
}

/**
 * @param {Song} song
 * @param {Timeline} timeline
 * @param {(frame: number) => number} tickAt
 * @param {number} endTick
 * @param {Set<string>} leftOut
 */
export const linesOf = ([, tracks], timeline, tickAt, endTick, leftOut) =>
  tracks.map((track) => lineOf(track, timeline, tickAt, endTick, leftOut));
