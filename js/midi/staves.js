// A part as columns of cells: its notes with their bends, and the moves of its fader.

import { KilotoneError } from '../base/error.js';
import { MAX_COLUMNS } from '../base/limits.js';
import { cellsOfNotes, placeNotes, timingOf } from '../song/columns.js';
import { NOTE_OFF } from '../song/score.js';
import { gainOf, indexAt, KEY_TO_NOTE, roundTo } from './messages.js';

/**
 * @import { Column, Move, TimedNote } from '../song/columns.js'
 * @import { Curve, PlayedNote } from './channel.js'
 * @import { Meter } from './meter.js'
 * @import { Part } from './parts.js'
 *
 * @typedef {{ part: Part, columns: Column[], volume: number, pan: number }} Staff one track's worth
 */

/** A bend is written for each note that it moves, so a small file can ask for very many. */
const MAX_POINTS = 2 ** 21;

/** Sequencers end a note a tick or two early. It is taken to reach the row if it is this near. */
const LEGATO_ROWS = 0.05;

/** How long a fader is followed after a part's last note, and an open hi-hat is left to ring. */
const RING_BEATS = 4;

/** The drums that silence another, by its key. @type {Record<number, number[]>} */
const CHOKED_BY = { 46: [42, 44], 81: [80] };

export class StaffWriter {
  pointsLeft = MAX_POINTS;

  /**
   * @param {Meter} meter
   * @param {(key: number) => boolean} diesAway whether a drum needs no note-off
   * @param {Set<string>} leftOut
   */
  constructor(meter, diesAway, leftOut) {
    this.meter = meter;
    this.diesAway = diesAway;
    this.leftOut = leftOut;
    this.ringTicks = RING_BEATS * meter.beatRows * meter.rowTicks;
  }

  /**
   * What a curve does between two ticks, as one move a row: a step, or a ramp through several.
   * @type {(curve: Curve, from: number, to: number) => Move[]}
   */
  movesOf(curve, from, to) {
    const { meter } = this;
    /** @type {Move[]} */
    const moves = [];
    for (let i = indexAt(curve, from) + 1; curve[i]?.tick < to; i++) {
      if (!this.pointsLeft--) {
        throw new KilotoneError('limit', `it is over the limit of ${MAX_POINTS} bends and fades`);
      }
      const { tick, value } = curve[i];
      const row = meter.rowAt(tick);
      const last = moves.at(-1);
      if (last && Math.floor(last.row) === Math.floor(row)) {
        Object.assign(last, { value, over: meter.isWhole ? 1 : row - last.row });
      } else moves.push({ row, value, over: 0 });
    }
    return moves;
  }

  /** @type {(start: number, tick: number) => number} */
  endOf(start, tick) {
    const row = this.meter.rowAt(tick);
    const nearest = Math.round(row);
    if (Math.abs(row - nearest) <= LEGATO_ROWS && nearest > start) return nearest;
    return row > start ? row : roundTo(start + (this.meter.isWhole ? 1 : LEGATO_ROWS), 2);
  }

  /**
   * Where a drum is stopped, if it is.
   * @param {PlayedNote[]} notes
   * @param {number} index
   */
  drumEnd(notes, index) {
    const { key, start, end } = notes[index];
    if (!this.diesAway(key)) return end;
    if (!CHOKED_BY[key]) return undefined;
    for (let i = index + 1; notes[i]?.start < start + this.ringTicks; i++) {
      const other = notes[i];
      if (other.key === key || (other.start > start && CHOKED_BY[key].includes(other.key)))
        return other.start;
    }
    return start + this.ringTicks;
  }

  /** @param {Part} part */
  notesOf({ notes, isDrum }) {
    /** By start and key: a note that is doubled is written once. @type {Map<string, TimedNote>} */
    const timed = new Map();
    notes.forEach((played, i) => {
      const start = this.meter.rowAt(played.start);
      const name = `${start} ${played.key}`;
      const twin = timed.get(name);
      const volume = Math.max(gainOf(played.velocity), twin?.volume ?? 0);
      /** @type {TimedNote} */
      const note = { start, note: played.key + KEY_TO_NOTE, volume };
      const endTick = isDrum ? this.drumEnd(notes, i) : played.end;
      if (endTick !== undefined) note.end = Math.max(this.endOf(start, endTick), twin?.end ?? 0);
      const { bends } = played.channel;
      if (!isDrum) {
        note.slide = bends[indexAt(bends, played.start)].value;
        note.slides = this.movesOf(bends, played.start, played.end);
      } else if (bends[indexAt(bends, played.start)].value) this.leftOut.add('bends of drums');
      timed.set(name, note);
    });
    return [...timed.values()];
  }

  /**
   * The volume and pan at a part's first note, and a column for what they do from there.
   * @param {Part} part
   * @param {number | undefined} loopTick
   */
  faderOf({ notes, channel }, loopTick) {
    const from = notes[0].start;
    const to = notes.reduce((last, { end }) => Math.max(last, end), 0) + this.ringTicks;
    const curves = { volume: channel.gains, pan: channel.pans };
    /** @type {Column} */
    const cells = new Map();
    for (const [name, curve] of Object.entries(curves)) {
      const moves = this.movesOf(curve, from, to);
      // The loop comes back to a fader that has moved on.
      const tick = Math.max(from, loopTick ?? 0);
      const again = {
        row: this.meter.rowAt(tick),
        value: curve[indexAt(curve, tick)].value,
        over: 0,
      };
      const isNeeded = moves.length && moves[moves.length - 1].value !== again.value;
      for (const { row, value, over } of isNeeded ? [again, ...moves] : moves) {
        const cell = cells.get(Math.floor(row));
        const track = { ...cell?.track, [name]: value };
        const timing = cell && !(name in (cell.track ?? {})) ? cell : timingOf(row, over);
        cells.set(Math.floor(row), { ...timing, track });
      }
    }
    const [volume, pan] = Object.values(curves).map((curve) => curve[indexAt(curve, from)].value);
    return { volume, pan, cells };
  }

  /**
   * Notes that no column of a track can take go on another.
   * @param {Part} part
   * @param {number | undefined} loopTick
   * @param {number} most staves
   */
  stavesOf(part, loopTick, most) {
    const { volume, pan, cells } = this.faderOf(part, loopTick);
    /** @type {Staff[]} */
    const staves = [];
    let notes = this.notesOf(part);
    while (notes.length && staves.length < most) {
      const { columns, cutShort, unplaced } = placeNotes(
        notes,
        MAX_COLUMNS - Math.sign(cells.size),
      );
      if (cutShort.length)
        this.leftOut.add(`the ends of notes where a track holds over ${columns.length}`);
      staves.push({
        part,
        volume,
        pan,
        columns: [...columns.map(cellsOfNotes), ...(cells.size ? [cells] : [])],
      });
      notes = unplaced;
    }
    if (notes.length) this.leftOut.add('notes that no track has room for');
    return staves;
  }
}

/**
 * A note that lasts to the song's end has no row for its note-off. It gets one where the loop
 * returns, unless that would end another.
 * @param {Column} cells
 * @param {number} rows of the song
 * @param {number} loopRow
 */
export function wrapNoteOff(cells, rows, loopRow) {
  /** @param {import('../song/score.js').Cell} [cell] */
  const ends = (cell) => cell?.cut || cell?.note === NOTE_OFF;
  if (!ends(cells.get(rows)) || cells.has(loopRow)) return;
  const before = [...cells].findLast(([row, { note, cut }]) => row < loopRow && (note || cut))?.[1];
  if (!before || ends(before)) cells.set(loopRow, { note: NOTE_OFF });
}
