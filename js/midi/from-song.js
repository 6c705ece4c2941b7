// A song as a MIDI file: a track of tempos and bars, and then one for each of the song's.

import { KilotoneError, warnOnce } from '../base/error.js';
import { SONG_RATE } from '../song/score.js';
import { Timeline } from '../song/timeline.js';
import { channelEvents } from './channel-events.js';
import { linesOf } from './lines.js';
import * as midi from './messages.js';
import { bigEndian, MAX_TICK, writeFile } from './write-file.js';

/**
 * @import { Song } from '../song/score.js'
 * @import { MidiEvent } from './messages.js'
 */

/** Divisible by 3, 5 and 64. */
const BEAT_TICKS = 960;
const TEMPO_RANGE = /** @type {const} */ ([1000, 0xffffff]);

/** @type {(tick: number, type: number, data: ArrayLike<number>) => MidiEvent} */
const meta = (tick, type, data) => ({ tick, type, channel: 0, data });

/** @type {(type: number, text?: string, tick?: number) => MidiEvent[]} */
const textEvents = (type, text, tick = 0) =>
  text ? [meta(tick, type, new TextEncoder().encode(text))] : [];

/**
 * The tempos as they can be written, and the tick at which a player that heeds them reaches a
 * frame. So no rounding adds up, and swing needs nothing more.
 * @param {Song} song
 * @param {Timeline} timeline
 */
function clockOf([rowLen, , extras], timeline) {
  /** @type {{ tick: number, frame: number, tickFrames: number, tempo: number }[]} */
  const spans = [];
  /** @param {number} frame */
  const tickAt = (frame) => {
    const span = spans[Math.max(midi.indexAt(spans, frame, 'frame'), 0)];
    return span ? Math.max(span.tick + Math.round((frame - span.frame) / span.tickFrames), 0) : 0;
  };
  for (const [row, length] of [[0, rowLen], ...(extras?.tempo ?? [])]) {
    if (row && row >= timeline.rows) break;
    const tempo = midi.clamp(
      Math.round((1e6 * length * timeline.beatRows) / SONG_RATE),
      ...TEMPO_RANGE,
    );
    const tick = tickAt(timeline.frameAt(row));
    const last = spans.at(-1);
    const frame = last ? last.frame + (tick - last.tick) * last.tickFrames : 0;
    spans.push({ tick, frame, tempo, tickFrames: (tempo * SONG_RATE) / 1e6 / BEAT_TICKS });
  }
  const tempos = spans.map(({ tick, tempo }) => meta(tick, midi.TEMPO, bigEndian(tempo, 3)));
  return { tempos, tickAt };
}

/**
 * A step is a bar, or several of four beats or of three.
 * @param {number} beats
 * @returns {number[] | undefined} the numerator, and the power of two of the denominator
 */
function signatureOf(beats) {
  if (beats % 4 === 0) return [4, 2];
  if (beats > 6 && beats % 3 === 0) return [3, 2];
  const power = [2, 3, 4, 5].find((one) => (beats * 2 ** (one - 2)) % 1 === 0);
  const count = beats * 2 ** ((power ?? 0) - 2);
  return power && count < 256 ? [count, power] : undefined;
}

/** @type {(timeline: Timeline, tickOfRow: (row: number) => number) => MidiEvent[]} */
function signatureEvents(timeline, tickOfRow) {
  const [clocksAClick, thirtySecondsABeat] = [24, 8];
  const events = [];
  for (let step = 0; step < timeline.steps; step++) {
    const rows = timeline.stepRows(step);
    const signature = signatureOf(rows / timeline.beatRows);
    if (!signature || (step && rows === timeline.stepRows(step - 1))) continue;
    const data = [...signature, clocksAClick, thirtySecondsABeat];
    events.push(meta(tickOfRow(timeline.stepStart(step)), midi.TIME_SIGNATURE, data));
  }
  return events;
}

/** @param {import('../song/piece.js').SongPiece} piece */
export function fromSong(piece) {
  const { song } = piece;
  const { title, author, loop, seconds, sounds, tuning } = song[2] ?? {};
  const timeline = new Timeline(song);
  const { tempos, tickAt } = clockOf(song, timeline);
  /** @param {number} row */
  const tickOfRow = (row) => tickAt(timeline.frameAt(row));
  const end = seconds === undefined ? tickOfRow(timeline.rows) : tickAt(seconds * SONG_RATE);
  if (end > MAX_TICK) throw new KilotoneError('limit', 'it is too long for a MIDI file');

  /** @type {Set<string>} */
  const leftOut = new Set();
  const lines = linesOf(song, timeline, tickAt, end, leftOut);
  const tracks = channelEvents(lines, leftOut).map((events, i) => [
    ...textEvents(midi.TRACK_NAME, lines[i].name),
    ...events,
  ]);
  const first = [
    ...textEvents(midi.TRACK_NAME, title),
    ...textEvents(midi.COPYRIGHT, author),
    ...signatureEvents(timeline, tickOfRow),
    ...tempos,
    ...(loop ? textEvents(midi.MARKER, 'loopStart', tickOfRow(loop)) : []),
  ];

  if (sounds) leftOut.add('sound effects');
  if (tuning && tuning !== midi.CONCERT_PITCH) leftOut.add('the tuning');
  if (leftOut.size) warnOnce(piece, `a MIDI file does not keep ${[...leftOut].join(', ')}`);
  const conductor = first.filter(({ tick }) => tick <= end).sort((a, b) => a.tick - b.tick);
  return writeFile([conductor, ...tracks], BEAT_TICKS, end);
}
