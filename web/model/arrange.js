// What the user does to tracks, steps, patterns and instruments, at the cursor.

import { checkInstrument, checkTrackExtras, ENGINES } from '../../js/engines/index.js';
import { checkSongExtras } from '../../js/song/extras.js';
import { engineName } from '../../js/song/instruments.js';
import * as edits from './edits.js';
import { newTrack, stepsOf, timelineOf } from './song.js';
import * as timing from './timing.js';
import { isSame, setIn } from './values.js';

/**
 * @import { Instrument, Pattern } from '../../js/song/score.js'
 * @import { Editor } from './editor.js'
 * @import { Song, Track } from './song.js'
 */

/** @typedef {Partial<Pick<Track, 'name' | 'program'>>} Labels */

const UNSELECTED = { anchor: undefined };

/** @type {(editor: Editor, label: string, track: Track, index: number) => void} */
function insertTrack(editor, label, track, index) {
  const move = { ...UNSELECTED, track: index };
  editor.apply(label, edits.insertTrack(editor.song, index, track), { move });
}

/** The name of the preset that it is, if any. @type {(editor: Editor, instrument: Instrument) => string} */
const presetOf = ({ presets }, instrument) =>
  [...presets].find(([, preset]) => isSame(preset, instrument))?.[0] ?? '';

/** @type {(track: Track, place: string) => Track} */
function checked(track, place) {
  const { name, program, volume, pan, effect } = track;
  return { ...track, ...checkTrackExtras({ name, program, volume, pan, effect }, place, []) };
}

/** @type {(editor: Editor, given: Instrument, labels?: Labels) => void} */
export function addTrack(editor, given, labels) {
  const instrument = checkInstrument(given, 'the instrument', []);
  const named = { ...newTrack(instrument), name: presetOf(editor, instrument), ...labels };
  const track = checked(named, 'the track');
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
  const row = timelineOf(song).stepStart(place.step);
  editor.apply('loop point', { ...song, loop: song.loop === row ? 0 : row });
}

/**
 * Adds a pattern. Where the cursor stands for a step, that step plays it.
 * @type {(editor: Editor, notes?: Pattern) => void}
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

/**
 * @template {'title' | 'author' | 'rowLen' | 'beatRows' | 'swing' | 'tuning' | 'volume' | 'seconds'} Field
 * @param {Editor} editor
 * @param {Field} field
 * @param {Song[Field]} value
 */
export function setSongField(editor, field, value) {
  if (field !== 'rowLen') checkSongExtras(ENGINES, { [field]: value }, []);
  const label = { rowLen: 'tempo', beatRows: 'metre', seconds: 'length' }[String(field)] ?? field;
  editor.apply(label, { ...editor.song, [field]: value }, { gesture: field });
}

/** @type {(editor: Editor, patternRows: number, beatRows?: number) => void} */
export function setPatternRows(editor, patternRows, beatRows = editor.song.beatRows) {
  const { song } = editor;
  const isCut = song.tracks.some(({ patterns }) =>
    patterns.some((rows) => rows.slice(patternRows).some(Boolean)),
  );
  const notice = isCut ? `Notes after row ${patternRows} are gone. Undo brings them back.` : '';
  const changed = { ...timing.setPatternRows(song, patternRows), beatRows };
  editor.apply('pattern length', changed, { notice, move: UNSELECTED });
}

/** @type {(editor: Editor, rows: number) => void} */
export function setStepRows(editor, rows) {
  const song = timing.setStepRows(editor.song, editor.place.step, rows);
  editor.apply('step length', song, { move: UNSELECTED });
}

/** @type {(editor: Editor, row: number, rowLen?: number) => void} */
export function setTempoChange(editor, row, rowLen) {
  editor.apply('tempo change', timing.setTempoChange(editor.song, row, rowLen));
}

/**
 * Gives the track another instrument. It takes the new name too, unless the user has named it.
 * @type {(editor: Editor, given: Instrument, labels?: Labels) => void}
 */
export function setInstrument(editor, given, labels) {
  const { song, track, place, presets } = editor;
  const where = `track ${place.track + 1}`;
  const instrument = checkInstrument(given, where, []);
  const isOwn = track.name && !presets.has(track.name);
  const name = isOwn ? track.name : (labels?.name ?? presetOf(editor, instrument));
  const changed = checked({ ...track, ...labels, instrument, name }, where);
  editor.apply('instrument', setIn(song, ['tracks', place.track], changed));
}

/**
 * Sets a field of the track, or a value inside its instrument or effect.
 * @param {Editor} editor
 * @param {import('./values.js').Path} path in the track
 * @param {unknown} value
 * @param {boolean} [continues] whether it is part of a drag, which is one step to undo
 */
export function setInTrack(editor, path, value, continues = false) {
  const [part] = path;
  const { track: old, place } = editor;
  const where = `track ${place.track + 1}`;
  let track = setIn(old, path, value);
  if (part === 'instrument') {
    const instrument = checkInstrument(track.instrument, where, []);
    const isAnother =
      engineName(instrument) !== engineName(old.instrument) ||
      (path.length === 1 && !continues && presetOf(editor, instrument));
    if (isAnother) return setInstrument(editor, instrument);
    // Once it is changed, only the name tells which preset it was.
    track = { ...track, instrument, name: old.name || presetOf(editor, old.instrument) };
    if (isSame(instrument, old.instrument)) track = old;
  } else {
    track = checked(track, where);
  }
  const gesture = continues ? [place.track, ...path].join() : undefined;
  return editor.apply(String(part), setIn(editor.song, ['tracks', place.track], track), {
    gesture,
  });
}
