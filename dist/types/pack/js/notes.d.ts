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
export function notesOf(events: Event[]): {
    notes: WrittenNote[];
    changes: Change[];
};
export type WrittenNote = {
    event: Event;
    /**
     * at its start
     */
    changed: Changed;
    /**
     * frames until its column's next note
     */
    next: number;
    /**
     * and until its next note-off
     */
    off: number;
    /**
     * frames until its track's end
     */
    closed: number;
    /**
     * counted from its start
     */
    volumes: Move[];
    slides: Move[];
    /**
     * the index of the first change after its start
     */
    nextChange: number;
};
export type Change = {
    frame: number;
    pass: number;
    changed: Changed;
};
import type { Event } from './events.js';
import type { Changed } from '../../engines/generator.js';
import type { Move } from './moments.js';
