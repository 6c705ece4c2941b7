// What the user does to tracks, steps, patterns and instruments, at the cursor.

import { checkInstrument, checkTrackExtras } from '../../js/engines/index.js';
import { PATTERN_ROWS } from '../../js/song/score.js';
import * as edits from './edits.js';
import { newTrack, stepsOf } from './song.js';
import { setIn } from './values.js';

/**
 * @import { Instrument } from '../../js/song/score.js'
 * @import { Editor } from './editor.js'
 * @import { Song, Track } from './song.js'
 */

const UNSELECTED = { anchor: undefined };

/** @type {(editor: Editor, label: string, track: Track, index: number) => void} */
function insertTrack(editor, label, track, index) {
  const move = { ...UNSELECTED, track: index };
  editor.apply(label, edits.insertTrack(editor.song, index, track), { move });
}

/** @type {(editor: Editor, instrument: Instrument) => void} */
export function addTrack(editor, instrument) {
  const track = newTrack(checkInstrument(instrument, 'the instrument', []));
  insertTrack(editor, 'add track', track, editor.song.tracks.length);
}

/** @param {Editor} editor */
export function duplicateTrack(editor) {
  insertTrack(editor, 'duplicate track', editor.track, editor.place.track + 1);
}

/** @param {Editor} editor */
export function removeTrack(editor) {
  const song = edits.removeTrack(editor.song, editor.place.track);
  editor.apply('remove track', song, { move: UNSELECTED });
}

/** @type {(editor: Editor, by: 1 | -1) => void} */
export function moveTrack(editor, by) {
  const { song, place } = editor;
  const track = place.track + by;
  if (!song.tracks[track]) return;
  const move = { ...UNSELECTED, track };
  editor.apply('move track', edits.swapTracks(song, place.track, track), { move });
}

/** The selected steps, or the cursor's. @param {Editor} editor */
const stepsAt = ({ place, area }) =>
  place.pane === 'sequence' ? [area.y, area.height] : [place.step, 1];

/** @param {Editor} editor */
export function insertSteps(editor) {
  const [at, count] = stepsAt(editor);
  editor.apply('insert step', edits.insertSteps(editor.song, at, count));
}

/** @param {Editor} editor */
export function duplicateSteps(editor) {
  const [at, count] = stepsAt(editor);
  const move = { ...UNSELECTED, step: at + count };
  editor.apply('duplicate step', edits.insertSteps(editor.song, at + count, count, true), { move });
}

/** @param {Editor} editor */
export function removeSteps(editor) {
  const [at, count] = stepsAt(editor);
  const move = { ...UNSELECTED, step: at };
  editor.apply('remove step', edits.removeSteps(editor.song, at, count), { move });
}

/** Sets the loop point at this step, or takes it away if it is there. @param {Editor} editor */
export function toggleLoopPoint(editor) {
  const { song, place } = editor;
  if (place.step >= stepsOf(song)) return;
  const row = place.step * PATTERN_ROWS;
  editor.apply('loop point', { ...song, loop: song.loop === row ? 0 : row });
}

/**
 * Adds a pattern. Where the cursor stands for a step, that step plays it.
 * @type {(editor: Editor, notes?: number[]) => void}
 */
export function addPattern(editor, notes) {
  const { track, step, view, pane } = editor.place;
  const pattern = editor.track.patterns.length;
  let song = edits.addPattern(editor.song, track, notes);
  if (view === 'step' || pane === 'sequence')
    song = edits.writeSteps(song, track, step, [pattern + 1]);
  editor.apply('add pattern', song, { move: { ...UNSELECTED, pattern } });
}

/** @param {Editor} editor */
export function duplicatePattern(editor) {
  if (editor.pattern >= 0) addPattern(editor, editor.track.patterns[editor.pattern]);
}

/** @param {Editor} editor */
export function removePattern(editor) {
  if (editor.pattern < 0) return;
  const song = edits.removePattern(editor.song, editor.place.track, editor.pattern);
  editor.apply('remove pattern', song, { move: UNSELECTED });
}

/** Has the current step play the pattern under the cursor. @param {Editor} editor */
export function placePattern(editor) {
  const { song, place, pattern } = editor;
  if (pattern < 0) return;
  editor.apply('pattern number', edits.writeSteps(song, place.track, place.step, [pattern + 1]));
}

/** @type {<K extends 'title' | 'author' | 'rowLen'>(editor: Editor, field: K, value: Song[K]) => void} */
export function setSongField(editor, field, value) {
  const label = field === 'rowLen' ? 'tempo' : field;
  editor.apply(label, { ...editor.song, [field]: value }, { gesture: field });
}

/**
 * Sets the track's volume, pan, instrument or effect, or a value inside the last two.
 * @param {Editor} editor
 * @param {import('./values.js').Path} path in the track
 * @param {unknown} value
 * @param {boolean} [continues] whether it is part of a drag, which is one step to undo
 */
export function setInTrack(editor, path, value, continues = false) {
  const [part] = path;
  const index = editor.place.track;
  let track = setIn(editor.track, path, value);
  const place = `track ${index + 1}`;
  if (part === 'instrument') {
    track = { ...track, instrument: checkInstrument(track.instrument, place, []) };
  } else {
    const { volume, pan, effect } = track;
    track = { ...track, ...checkTrackExtras({ volume, pan, effect }, place, []) };
  }
  const gesture = continues ? [index, ...path].join() : undefined;
  editor.apply(String(part), setIn(editor.song, ['tracks', index], track), { gesture });
}
