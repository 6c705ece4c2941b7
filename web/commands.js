// All that a button, a menu or a shortcut can do. The help sheet is made from this table.

import { showExport } from './dialogs/export.js';
import { showHelp } from './dialogs/help.js';
import { showImport, showOpen } from './dialogs/open.js';
import { showShare } from './dialogs/share.js';
import { FIRST_PRESET, newSong } from './engines/presets.js';
import * as arrange from './model/arrange.js';
import * as cells from './model/cells.js';

/**
 * @import { App } from './app.js'
 *
 * @typedef {object} Command
 * @property {string} label
 * @property {() => unknown} run
 * @property {string[]} [keys]
 * @property {'always' | 'grid' | 'event'} [scope] where its keys work. By default that is anywhere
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
function playCommands({ editor, playback, cursorFollow }) {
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
  return {
    playOrStop: command('Play the song or selection, or stop', 'Space', playOrStop),
    playSong: play('Play song', '', 'song'),
    playPattern: play('Play pattern', 'Shift+Space', 'pattern'),
    playCursor: play('Play from cursor', 'Shift+Enter', 'cursor'),
    playSelection: {
      ...play('Play selection', '', 'selection'),
      isEnabled: () => editor.hasSelection || playback.passage?.mode === 'selection',
    },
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
function noteCommands({ editor, noteInput }) {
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
    lower: command('Transpose down', '-', () => cells.transpose(editor, -1), IN_GRID),
    raise: command('Transpose up', '=', () => cells.transpose(editor, 1), IN_GRID),
    lowerOctave: command(
      'Transpose an octave down',
      'Shift+-',
      () => cells.transpose(editor, -12),
      IN_GRID,
    ),
    raiseOctave: command(
      'Transpose an octave up',
      'Shift+=',
      () => cells.transpose(editor, 12),
      IN_GRID,
    ),
  };
}

/** @param {App} app */
function cellCommands(app) {
  const { editor, clipboard } = app;
  const copy = () =>
    app.pane === 'instrument' ? clipboard.copyInstrument() : clipboard.copyCells();
  const cut = () => Promise.all([clipboard.copyCells(), cells.clear(editor)]);
  const isInSteps = () => editor.sheet.kind === 'steps';
  const insert = () => (isInSteps() ? arrange.insertSteps(editor) : cells.slideRows(editor, 1));
  const remove = () => (isInSteps() ? arrange.removeSteps(editor) : cells.slideRows(editor, -1));
  /** @type {(direction: string, dx: number, dy: number) => Command} */
  const move = (direction, dx, dy) => {
    const keys = `Ctrl+${direction} Alt+Shift+${direction}`;
    return command(
      `Move ${direction.toLowerCase()}`,
      keys,
      () => cells.shift(editor, dx, dy),
      IN_GRID,
    );
  };
  return {
    selectAll: command(
      'Select the column, then all',
      'Ctrl+A',
      () => cells.selectAll(editor),
      IN_GRID,
    ),
    cut: command('Cut', 'Ctrl+X', cut, IN_GRID),
    copy: command('Copy', 'Ctrl+C', copy),
    paste: command('Paste', 'Ctrl+V', () => clipboard.paste(clipboard.cells), {
      scope: 'event',
      isEnabled: () => clipboard.cells,
    }),
    clear: command('Delete', 'Delete Backspace', () => cells.clear(editor), IN_GRID),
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
    if (editor.place.pane !== 'sequence') return arrange.placePattern(editor);
    return editor.go({ pane: 'pattern' });
  };
  /** @type {(label: string, keys: string, by: number) => Command} */
  const stepping = (label, keys, by) =>
    command(label, keys, () => editor.go({ step: editor.place.step + by }));
  const addTrack = () => {
    arrange.addTrack(editor, FIRST_PRESET);
    app.enter('pattern');
  };
  const switchView = () => editor.go({ view: editor.place.view === 'step' ? 'track' : 'step' });
  return {
    enter: command('Edit the pattern, or put it into the step', 'Enter', enter, IN_GRID),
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

/** By the heading that they have in the help sheet. @param {App} app */
export const commandGroups = (app) => ({
  Playing: playCommands(app),
  Notes: noteCommands(app),
  Selection: cellCommands(app),
  Song: songCommands(app),
  Arranging: arrangeCommands(app),
  Instrument: instrumentCommands(app),
});
