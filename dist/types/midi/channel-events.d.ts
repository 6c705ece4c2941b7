/**
 * @param {Line[]} lines
 * @param {Set<string>} leftOut
 * @returns {MidiEvent[][]} those of each line, in order
 */
export function channelEvents(lines: Line[], leftOut: Set<string>): midi.MidiEvent[][];
import type { Line } from './lines.js';
import * as midi from './messages.js';
