// Works out all that a track's events do to each of its notes, so that the script need not.

/**
 * @import { Changed } from '../../engines/generator.js'
 * @import { Event } from './events.js'
 * @import { Move } from './moments.js'
 *
 * @typedef {object} WrittenNote
 * @property {Event} event
 * @property {Changed} changed at its start
 * @property {number} next frames until its column's next note
 * @property {number} off and until its next note-off
 * @property {number} closed frames until its track's end
 * @property {Move[]} volumes counted from its start
 * @property {Move[]} slides
 * @property {number} nextChange the index of the first change after its start
 *
 * @typedef {{ frame: number, pass: number, changed: Changed }} Change
 */

/** @param {Event[]} events */
export function notesOf(events) {
  /** @type {WrittenNote[]} */
  const notes = [];
  /** @type {Change[]} */
  const changes = [];
  /** For each column, the notes since its last note-off, and its latest. */
  const columns = new Map();
  /** @type {Changed} */
  let changed = {};
  let closed = 0;

  /** @type {(note: WrittenNote, event: Event) => number} */
  const age = (note, { time }) => Math.round(time - note.event.time);
  /** @type {(note: WrittenNote, event: Event, name: string) => Move} */
  const moveOf = (note, event, name) => ({ ...event, frame: age(note, event), name });

  for (const event of events) {
    const { type } = event;
    if (!columns.has(event.column)) columns.set(event.column, { sounding: [] });
    /** @type {{ sounding: WrittenNote[], latest?: WrittenNote }} */
    const column = columns.get(event.column);
    const { latest } = column;
    if (type === 'change') {
      changed = { ...changed, [String(event.name)]: event.value };
      if (changes.at(-1)?.frame === event.frame) changes.pop();
      changes.push({ frame: event.frame, pass: event.pass, changed });
    } else if (type === 'note') {
      if (latest) latest.next = age(latest, event);
      const ends = { next: Infinity, off: Infinity, closed: Infinity, nextChange: changes.length };
      column.latest = { event, changed, ...ends, volumes: [], slides: [] };
      column.sounding.push(column.latest);
      notes.push(column.latest);
    } else if (type === 'off') {
      for (const note of column.sounding.splice(0)) note.off = age(note, event);
    } else if (type === 'close') {
      for (const note of notes.slice(closed)) note.closed = age(note, event);
      closed = notes.length;
    } else if (type === 'volume') {
      latest?.volumes.push(moveOf(latest, event, 'volume'));
    } else if (type === 'slide') {
      latest?.slides.push(moveOf(latest, event, 'slide'));
    }
  }
  return { notes, changes };
}
