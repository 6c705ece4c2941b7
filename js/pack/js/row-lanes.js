// Songs as the row player (rows.js) takes them. A lane is notes of one track that follow each other,
// as a character for each row. Patterns are written out, as a zip finds them again.

import { rounded } from './moments.js';
import { NEVER } from './part.js';

/**
 * @import { Row } from '../../base/code-table.js'
 * @import { Graph, Node, PlayedNote, Sound } from './graph.js'
 *
 * @typedef {object} Lane
 * @property {Row[]} values of each note, with its `noteVolume` and without its pitch
 * @property {(number | string)[]} rows a pitch, OFF or REWIND, with holes between
 * @property {number[]} falls for monophonic notes: how far each row's volume is under 1
 * @property {number} end the row from which it is free
 *
 * @typedef {{ notes: PlayedNote[], stage?: Sound, levels: number[] }} RowTrack
 *
 * @typedef {object} RowScore
 * @property {RowTrack[][]} songs
 * @property {number} rowFrames
 * @property {Sound} sound one of the notes
 * @property {number} fadeFrames of monophonic notes; 0 for others
 *
 * @typedef {typeof GROUPINGS[number]} Grouping
 */

/** What the notes of a lane have in common. */
export const GROUPINGS = /** @type {const} */ (['both', 'values', 'column']);

/** A monophonic note's fade has its last step on the frame that ends the note. */
export const OVERHANG = 1;

// These are common in the code. A rewind goes back to the first row; notes come after all three.
export const [REWIND, REST, OFF] = ['(', ',', '-'];
const FIRST_NOTE = OFF.charCodeAt(0) + 1;

// Notes that need a finer grid are smaller as a list.
const MOST_ROWS = 30000;

const MOST_SHIFTS = 24;

/** @type {(a: number, b: number) => number} */
const divisorOf = (a, b) => (b ? divisorOf(b, a % b) : a);

/** @param {Node} root */
const tracksIn = (root) =>
  (root.type === 'mix' ? root.inputs : [{ input: root, levels: [1, 1] }]).map(
    ({ input, levels }) => {
      const source = input.type === 'stage' ? input.input : input;
      const stage = input.type === 'stage' ? input.sound : undefined;
      return { notes: source.type === 'notes' ? source.notes : [], stage, levels };
    },
  );

/** Whether its volume moves only as a lane's can, and nothing else does. @param {PlayedNote} note */
function fitsLane({ sound, gain: { moments } }) {
  if (!sound.routine.isPlain) return false;
  if (sound.isMonophonic) return moments.every(({ slopes }) => !Object.keys(slopes).length);
  return moments.length === 1 && !moments[0].slopes.volume && moments[0].values.cutAt === NEVER;
}

/** The frames for which a monophonic note is held; 0 if it is over before its fade. @param {PlayedNote} note */
const heldOf = ({ sound: { cut = [NEVER, 0], frames = 0, isMonophonic } }) =>
  isMonophonic && cut[0] < frames ? cut[0] + cut[1] - OVERHANG : 0;

/** @type {(lane: Lane, note: PlayedNote, rowFrames: number) => void} */
function addToLane(lane, note, rowFrames) {
  const { isMonophonic, frames = 0, cut = [0, 0], values } = note.sound;
  const row = note.time / rowFrames;
  lane.rows.length = row;
  lane.rows.push(Number(values.pitch));
  lane.end = row + 1;
  if (!isMonophonic) return;

  lane.end = row + Math.ceil((heldOf(note) || frames + cut[1] - OVERHANG) / rowFrames);
  lane.rows.length = lane.end;
  if (heldOf(note)) lane.rows.push(OFF);
  while (lane.falls.length < lane.end) lane.falls.push(0);
  for (const { frame, values } of note.gain.moments)
    lane.falls.fill(rounded(1 - Number(values.volume)), row + frame / rowFrames);
}

/** Puts lanes that can share their values one after the other. @type {(lanes: Lane[], grouping: Grouping) => Lane[]} */
function joined(lanes, grouping) {
  /** @type {Map<string, Lane>} */
  const firsts = new Map();
  for (const lane of lanes) {
    const key = grouping === 'column' ? '' : JSON.stringify(lane.values[0]);
    const first = firsts.get(key);
    const [rows, values] = first
      ? [first.rows.concat(REWIND, lane.rows), first.values.concat(lane.values)]
      : [lane.rows, lane.values];
    firsts.set(key, { ...lane, rows, values });
  }
  return [...firsts.values()];
}

/** @type {(track: RowTrack, rowFrames: number, grouping: Grouping) => Lane[]} */
export function lanesOf({ notes }, rowFrames, grouping) {
  /** @type {Map<string, Lane[]>} */
  const groups = new Map();
  for (const note of notes) {
    const { pitch, ...values } = note.sound.values;
    values.noteVolume = note.sound.isMonophonic ? 1 : note.gain.moments[0].values.volume;
    const key = JSON.stringify([
      grouping !== 'values' && note.column,
      grouping !== 'column' && values,
    ]);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    let lane = group.find(({ end }) => end * rowFrames <= note.time);
    if (!lane) {
      lane = { values: [], rows: [], falls: [], end: 0 };
      group.push(lane);
    }
    lane.values.push(values);
    addToLane(lane, note, rowFrames);
  }
  const lanes = [...groups.values()].flat();
  return notes[0].sound.isMonophonic ? lanes : joined(lanes, grouping);
}

/**
 * @param {Graph[]} graphs
 * @returns {RowScore | undefined} nothing if the row player cannot play them all
 */
export function rowScoreOf(graphs) {
  const songs = graphs.map(({ root }) => tracksIn(root));
  const tracks = songs.flat();
  const notes = tracks.flatMap((track) => track.notes);
  /** @param {unknown[]} list */
  const isUniform = (list) => new Set(list).size === 1;
  const fits =
    tracks.every((track) => track.notes.length && (track.stage?.routine.isPlain ?? true)) &&
    isUniform(tracks.map(({ stage }) => stage?.routine.key)) &&
    isUniform(notes.map(({ sound }) => `${sound.routine.key} ${sound.isMonophonic}`)) &&
    notes.every(fitsLane);
  if (!fits) return undefined;

  const times = notes.flatMap((note) => [
    note.time,
    heldOf(note),
    ...note.gain.moments.map(({ frame }) => frame),
  ]);
  for (const { stage } of tracks) for (const { frame } of stage?.moments ?? []) times.push(frame);
  if (!times.every(Number.isInteger)) return undefined;
  const longest = Math.max(...graphs.map(({ frames }) => frames));
  const rowFrames = times.reduce(divisorOf) || longest;
  if (longest / rowFrames > MOST_ROWS) return undefined;
  const [{ sound }] = notes;
  return { songs, rowFrames, sound, fadeFrames: (sound.isMonophonic && sound.cut?.[1]) || 0 };
}

/**
 * The shifts from a pitch to its character that are worth a try. Some take letters that the code
 * has too, and so have shorter codes in a zip.
 * @param {RowScore} score
 */
export function shiftsOf({ songs }) {
  const notes = songs.flat().flatMap((track) => track.notes);
  const pitches = [...new Set(notes.map(({ sound }) => Number(sound.values.pitch)))];
  const least = FIRST_NOTE - Math.min(...pitches);
  const most = '~'.charCodeAt(0) - Math.max(...pitches);
  const spacing = Math.ceil((most - least + 1) / MOST_SHIFTS) || 1;
  const shifts = [];
  for (let shift = most; shift > least; shift -= spacing) shifts.push(shift);
  return [...shifts, least];
}

/** @type {(lane: Lane, shift: number) => string} */
export const textOfLane = ({ rows }, shift) =>
  Array.from(rows, (row = REST) =>
    typeof row === 'number' ? String.fromCharCode(row + shift) : row,
  )
    .join('')
    .replace(new RegExp(`${OFF}$`), '');
