// All that a button, a menu or a shortcut can do. The help sheet is made from this table.

import { load } from '../js/index.js';
import { showExport, showExportOf } from './dialogs/export.js';
import { showHelp } from './dialogs/help.js';
import { showImport, showOpen } from './dialogs/open.js';
import { showShare } from './dialogs/share.js';
import { FIRST_PRESET, newSong } from './engines/presets.js';
import * as arrange from './model/arrange.js';
import * as cells from './model/cells.js';
import * as drawing from './model/drawing.js';

/**
 * @import { App } from './app.js'
 *
 * @typedef {object} Command
 * @property {string} label
 * @property {() => unknown} run
 * @property {string[]} [keys]
 * @property {'always' | 'grid' | 'roll' | 'event'} [scope] where its keys work. By default that is anywhere
 *   but in a text field; 'event' leaves them to the browser, which fires an event for them.
 * @property {() => unknown} [isOn]
 * @property {() => unknown} [isEnabled]
 */

/** @type {(label: string, keys: string, run: () => unknown, more?: Partial<Command>) => Command} */
const command = (label, keys, run, more) => ({
  label,
  keys: keys ? keys.split(' ') : [],
  run,
  ...more,
});

const ALWAYS = /** @type {const} */ ({ scope: 'always' });
const IN_GRID = /** @type {const} */ ({ scope: 'grid' });
const IN_ROLL = /** @type {const} */ ({ scope: 'roll' });

const VOLUME_STEP = 0.1;

/** @param {App} app */
const isInRoll = ({ editor }) => editor.place.pane === 'roll';

/** The editor, with the roll's cursor taken to the cell that its note starts in. @param {App} app */
function atNote(app) {
  const { editor } = app;
  const { note } = isInRoll(app) ? drawing.cursorIn(editor) : {};
  if (note) drawing.point(editor, note.row, note.note);
  return editor;
}

/** @param {App} app */
function editCell(app) {
  atNote(app);
  app.enter('cell');
  // After the redraw that shows it.
  queueMicrotask(() =>
    /** @type {HTMLInputElement} */ (document.querySelector('.cell-pane input')).select(),
  );
}

/** @param {App} app */
function rollCommands(app) {
  const { editor, noteInput } = app;
  const toggle = () => {
    if (isInRoll(app)) app.enter('pattern');
    app.hasRoll = !app.hasRoll;
  };
  const draw = () => {
    drawing.drawOrErase(editor, noteInput.length);
    const { note } = drawing.cursorIn(editor);
    return note && app.playback.preview(note.note);
  };
  return {
    roll: command('Show the piano roll', 'Shift+K', toggle, { isOn: () => app.hasRoll }),
    draw: command('Draw or erase a note', 'Enter', draw, IN_ROLL),
    shorten: command(
      'Shorten the note',
      'Shift+Left',
      () => drawing.stretchNote(editor, -1),
      IN_ROLL,
    ),
    lengthen: command(
      'Lengthen the note',
      'Shift+Right',
      () => drawing.stretchNote(editor, 1),
      IN_ROLL,
    ),
    previousNote: command(
      'To the note before',
      'Shift+Up',
      () => drawing.visitNote(editor, -1),
      IN_ROLL,
    ),
    nextNote: command(
      'To the next note',
      'Shift+Down',
      () => drawing.visitNote(editor, 1),
      IN_ROLL,
    ),
  };
}

/** @param {App} app */
function songCommands(app) {
  const { editor } = app;
  const startAnew = () => {
    editor.open(newSong());
    app.say('A new song. Undo brings back the one before.');
  };
  return {
    newSong: command('New song', '', startAnew),
    open: command('Open', 'Ctrl+O', () => showOpen(app), ALWAYS),
    export: command('Export', 'Ctrl+S', () => showExport(app, 'song'), ALWAYS),
    share: command('Share', 'Ctrl+K', () => showShare(app), ALWAYS),
    undo: command('Undo', 'Ctrl+Z', () => editor.undo(), {
      ...ALWAYS,
      isEnabled: () => editor.history.undoLabel,
    }),
    redo: command('Redo', 'Ctrl+Y Ctrl+Shift+Z', () => editor.redo(), {
      ...ALWAYS,
      isEnabled: () => editor.history.redoLabel,
    }),
    help: command('Help', '? F1', () => showHelp(app)),
  };
}

/** @param {App} app */
function playCommands({ editor, playback, cursorFollow, noteInput }) {
  /** @type {(label: string, keys: string, mode: import('./model/passage.js').PlayMode) => Command} */
  const play = (label, keys, mode) => {
    const isOn = () => playback.passage?.mode === mode;
    return command(label, keys, () => (isOn() ? playback.stop() : playback.play(mode)), { isOn });
  };
  const playOrStop = () => {
    if (playback.passage) return playback.stop();
    return playback.play(editor.hasSelection ? 'selection' : 'song');
  };
  const deselectOrStop = () => (editor.hasSelection ? editor.go({}) : playback.silence());
  /** @type {(label: string, keys: string, mark: 'muted' | 'soloed') => Command} */
  const marking = (label, keys, mark) =>
    command(label, keys, () => playback.toggleMark(mark, editor.place.track), {
      isOn: () => playback.marks[mark].has(editor.track.id),
    });
  const recording = play('Record into the pattern', 'Shift+O', 'record');
  const record = () => {
    noteInput.writes = true;
    return recording.run();
  };
  return {
    playOrStop: command('Play the song or selection, or stop', 'Space', playOrStop),
    playSong: play('Play song', '', 'song'),
    playPattern: play('Play pattern', 'Shift+Space', 'pattern'),
    playCursor: play('Play from cursor', 'Shift+Enter', 'cursor'),
    playSelection: {
      ...play('Play selection', '', 'selection'),
      isEnabled: () => editor.hasSelection || playback.passage?.mode === 'selection',
    },
    record: { ...recording, run: record },
    stop: command('Stop', '', () => playback.silence()),
    escape: command('Deselect, or stop all sound', 'Escape', deselectOrStop),
    loop: command('Loop', 'Shift+L', () => playback.toggleLoop(), { isOn: () => playback.loops }),
    follow: command('Follow the playhead', 'Shift+F', () => cursorFollow.toggle(), {
      isOn: () => cursorFollow.isOn,
    }),
    mute: marking('Mute track', 'Shift+M', 'muted'),
    solo: marking('Solo track', 'Shift+S', 'soloed'),
  };
}

/** @param {App} app */
function noteCommands(app) {
  const { editor, noteInput } = app;
  /** @type {(label: string, keys: string, by: number) => Command} */
  const transposing = (label, keys, by) =>
    command(
      label,
      keys,
      () => (isInRoll(app) ? drawing.moveNote(editor, 0, -by) : cells.transpose(editor, by)),
      IN_GRID,
    );
  /** @type {(label: string, keys: string, by: number) => Command} */
  const fading = (label, keys, by) =>
    command(label, keys, () => cells.changeVolume(atNote(app), by), IN_GRID);
  const toggleWriting = () => {
    noteInput.writes = !noteInput.writes;
  };
  return {
    noteOff: command('Note off', '1 `', () => noteInput.writeNoteOff(), IN_GRID),
    octaveDown: command('Keyboard an octave down', '[', () => noteInput.moveOctave(-1)),
    octaveUp: command('Keyboard an octave up', ']', () => noteInput.moveOctave(1)),
    write: command('Write the notes played', 'Shift+W', toggleWriting, {
      isOn: () => noteInput.writes,
    }),
    midi: command('MIDI input', '', () => noteInput.toggleMidi(), {
      isOn: () => noteInput.hasMidi,
    }),
    editCell: command('Edit the note’s volume, delay and commands', 'Shift+E', () => editCell(app)),
    softer: fading('Softer', 'Alt+-', -VOLUME_STEP),
    louder: fading('Louder', 'Alt+=', VOLUME_STEP),
    addColumn: command('Add a column', 'Shift+C', () => cells.addColumn(editor)),
    lower: transposing('Transpose down', '-', -1),
    raise: transposing('Transpose up', '=', 1),
    lowerOctave: transposing('Transpose an octave down', 'Shift+-', -12),
    raiseOctave: transposing('Transpose an octave up', 'Shift+=', 12),
  };
}

/** @param {App} app */
function cellCommands(app) {
  const { editor, clipboard } = app;
  const copy = () =>
    app.pane === 'instrument' ? clipboard.copyInstrument() : clipboard.copyCells();
  const clear = () => (isInRoll(app) ? drawing.erase(editor) : cells.clear(editor));
  const cut = () => Promise.all([clipboard.copyCells(), clear()]);
  const selectAll = () => {
    if (isInRoll(app)) app.enter('pattern');
    cells.selectAll(editor);
  };
  const isInSteps = () => editor.sheet.kind === 'steps';
  const insert = () => (isInSteps() ? arrange.insertSteps(editor) : cells.slideRows(editor, 1));
  const remove = () => (isInSteps() ? arrange.removeSteps(editor) : cells.slideRows(editor, -1));
  /** @type {(direction: string, dx: number, dy: number) => Command} */
  const move = (direction, dx, dy) => {
    const keys = `Ctrl+${direction} Alt+Shift+${direction}`;
    return command(
      `Move ${direction.toLowerCase()}`,
      keys,
      () => (isInRoll(app) ? drawing.moveNote : cells.shift)(editor, dx, dy),
      IN_GRID,
    );
  };
  return {
    selectAll: command('Select the column, then all', 'Ctrl+A', selectAll, IN_GRID),
    cut: command('Cut', 'Ctrl+X', cut, IN_GRID),
    copy: command('Copy', 'Ctrl+C', copy),
    paste: command('Paste', 'Ctrl+V', () => clipboard.paste(clipboard.cells), {
      scope: 'event',
      isEnabled: () => clipboard.cells,
    }),
    clear: command('Delete', 'Delete Backspace', clear, IN_GRID),
    insertRow: command('Insert row or step', 'Insert Shift+I', insert, IN_GRID),
    removeRow: command('Remove row or step', 'Shift+Backspace', remove, IN_GRID),
    moveUp: move('Up', 0, -1),
    moveDown: move('Down', 0, 1),
    moveLeft: move('Left', -1, 0),
    moveRight: move('Right', 1, 0),
  };
}

/** @param {App} app */
function arrangeCommands(app) {
  const { editor } = app;
  const hasPattern = { isEnabled: () => editor.pattern >= 0 };
  const enter = () => {
    if (editor.place.pane === 'sequence') return editor.go({ pane: 'pattern' });
    return editor.place.view === 'step' ? editCell(app) : arrange.placePattern(editor);
  };
  /** @type {(label: string, keys: string, by: number) => Command} */
  const stepping = (label, keys, by) =>
    command(label, keys, () => editor.go({ step: editor.place.step + by }));
  const addTrack = () => {
    arrange.addTrack(editor, FIRST_PRESET);
    if (!isInRoll(app)) app.enter('pattern');
    app.focusGrid();
  };
  const switchView = () => editor.go({ view: editor.place.view === 'step' ? 'track' : 'step' });
  return {
    enter: command(
      'Edit the pattern or the note; in All patterns, use this one',
      'Enter',
      enter,
      IN_GRID,
    ),
    previousStep: stepping('Previous step', 'Alt+Up', -1),
    nextStep: stepping('Next step', 'Alt+Down', 1),
    view: command("Show all the track's patterns", 'Shift+V', switchView, {
      isOn: () => editor.place.view === 'track',
    }),
    addPattern: command('New pattern', 'Shift+N', () => arrange.addPattern(editor)),
    duplicatePattern: command(
      'Duplicate pattern',
      'Shift+D',
      () => arrange.duplicatePattern(editor),
      hasPattern,
    ),
    removePattern: command(
      'Remove pattern',
      'Shift+X',
      () => arrange.removePattern(editor),
      hasPattern,
    ),
    placePattern: command(
      'Put pattern into this step',
      '',
      () => arrange.placePattern(editor),
      hasPattern,
    ),
    insertStep: command('Insert step', '', () => arrange.insertSteps(editor)),
    duplicateStep: command('Repeat step', 'Shift+R', () => arrange.duplicateSteps(editor)),
    removeStep: command('Remove step', '', () => arrange.removeSteps(editor)),
    loopPoint: command('Set or clear the loop point', 'Shift+P', () =>
      arrange.toggleLoopPoint(editor),
    ),
    addTrack: command('Add track', 'Shift+T', addTrack),
    duplicateTrack: command('Duplicate track', 'Alt+Shift+T', () => arrange.duplicateTrack(editor)),
    removeTrack: command('Remove track', 'Alt+Shift+X', () => arrange.removeTrack(editor)),
    trackLeft: command('Move track left', 'Shift+[', () => arrange.moveTrack(editor, -1)),
    trackRight: command('Move track right', 'Shift+]', () => arrange.moveTrack(editor, 1)),
  };
}

/** @param {App} app */
function instrumentCommands(app) {
  const { clipboard } = app;
  return {
    copyInstrument: command('Copy instrument', '', () => clipboard.copyInstrument()),
    pasteInstrument: command('Paste instrument', '', () => clipboard.paste(clipboard.instrument), {
      isEnabled: () => clipboard.instrument,
    }),
    importInstrument: command('Import instrument', '', () => showImport(app, 'instrument')),
    exportInstrument: command('Export instrument', '', () => showExport(app, 'instrument')),
  };
}

/** @param {App} app */
function soundCommands(app) {
  const { soundBench: bench } = app;
  const hasOne = { isEnabled: () => bench.name };
  const exportIt = async () => showExportOf(app, await load(bench.fields), bench.name);
  return {
    duplicateSound: command(
      'Duplicate effect',
      '',
      () => bench.add(bench.name, bench.sound),
      hasOne,
    ),
    removeSound: command('Delete effect', '', () => bench.remove(), hasOne),
    exportSound: command('Export effect', '', exportIt, hasOne),
  };
}

/** By the heading that they have in the help sheet. @param {App} app */
export const commandGroups = (app) => ({
  Playing: playCommands(app),
  Notes: noteCommands(app),
  'Piano roll': rollCommands(app),
  Selection: cellCommands(app),
  Song: songCommands(app),
  Arranging: arrangeCommands(app),
  Instrument: { ...instrumentCommands(app), ...soundCommands(app) },
});
