// The dialogs that bring something in: Open, Import and the welcome of a first visit.

import { songs } from '#built/examples.js';
import { KINDS } from '../../js/api/kinds.js';
import { ENGINES } from '../../js/engines/index.js';
import { engineName } from '../../js/song/instruments.js';
import { ENGINE_NAMES } from '../engines/index.js';
import { trackName } from '../engines/presets.js';
import { songIn } from '../model/autosave.js';
import { summaryOf } from '../model/summary.js';
import { h } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { byPointer } from '../widgets/screen.js';
import { counted, sentence } from '../widgets/words.js';
import { Dialog, setting } from './dialog.js';
import { open, resume } from './opening.js';

/**
 * @import { App } from '../app.js'
 * @import { Version } from '../model/autosave.js'
 * @import { Child } from '../widgets/dom.js'
 * @import { Slot } from './opening.js'
 */

const MIDI_GRIDS = [2, 3, 4, 6, 8, 12];

const ON_A_TRACK = KINDS.filter(({ toInstrument }) => toInstrument);
const ONLY_PLAYED = KINDS.filter(({ name, toInstrument }) => name !== 'song' && !toInstrument);

/** @param {{ label: string }[]} things */
const anyOf = (things) =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(things.map(({ label }) => label));

/** @type {(app: App, dialog: Dialog) => HTMLElement} */
function examples(app, dialog) {
  const cards = Object.entries(songs).map(([name, song], i) => {
    /** @type {import('../../js/index.js').Song} */
    const [, tracks, extras] = JSON.parse(song);
    const title = extras?.title ?? sentence(name.replaceAll('-', ' '));
    const engines = [...new Set(tracks.map(([instrument]) => engineName(instrument)))];
    const onclick = () =>
      dialog.finishWith(async () => {
        await open(app, song);
        await app.playback.play('song');
        app.say(
          `${byPointer('Space stops it', 'Tap Song to stop it')}. Edits are heard while it plays.`,
        );
      });
    const detail = engines.map((engine) => ENGINE_NAMES[engine] ?? engine).join(', ');
    return h(
      'button',
      { class: `hue${i % 8}`, onclick },
      icon('play'),
      h('b', {}, title),
      h('small', {}, detail),
    );
  });
  return h('div', { class: 'cards' }, cards);
}

/** The command's --grid and --bank. */
function midiSettings() {
  const [gridField, grid] = setting('Round notes to', [
    ['', 'their own times'],
    ...MIDI_GRIDS.map((rows) => [String(rows), `${counted(rows, 'row')} a beat`]),
  ]);
  const bank = h('input', { type: 'file' });
  const element = h(
    'details',
    {},
    h('summary', {}, 'Settings for MIDI files'),
    h('div', { class: 'actions' }, gridField, h('label', { class: 'field' }, 'OPL2 bank', bank)),
  );
  const read = async () => ({
    grid: Number(grid.value) || undefined,
    bank: await bank.files?.[0]?.arrayBuffer(),
  });
  return { element, read };
}

/** @type {(app: App, dialog: Dialog, slot?: Slot) => Child[]} */
function fileOrText(app, dialog, slot) {
  const midi = midiSettings();
  const picker = h('input', {
    type: 'file',
    hidden: true,
    onchange() {
      const [file] = picker.files ?? [];
      if (file)
        dialog.finishWith(async () => open(app, file, { slot, options: await midi.read() }));
      picker.value = '';
    },
  });
  const label = 'Paste a link, JSON, a JS array or a C struct';
  const text = h('textarea', {
    'aria-label': label,
    placeholder: label,
    rows: 3,
    spellcheck: 'false',
  });
  const openText = () => dialog.finishWith(() => open(app, text.value, { name: 'the text', slot }));
  return [
    text,
    h(
      'div',
      { class: 'actions' },
      h(
        'button',
        { class: 'primary', autofocus: true, onclick: () => picker.click() },
        'Choose a file',
      ),
      h('button', { onclick: openText }, 'Open the text'),
      picker,
    ),
    !slot && midi.element,
  ];
}

/** @param {Version} version */
function describe(version) {
  try {
    const { title, notes, opening, steps, bpm } = summaryOf(songIn(version), trackName);
    const music = counted(notes, 'note') + (opening ? ` from ${opening}` : '');
    return { title: String(title), details: [music, counted(steps, 'step'), `${bpm} BPM`] };
  } catch {
    // Opening it gives the cause.
    return { title: 'Cannot be read', details: [] };
  }
}

/** @type {(app: App, dialog: Dialog, version: Version) => HTMLElement} */
function versionRow(app, dialog, version) {
  const when = new Date(version.time).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'medium',
  });
  const { title, details } = describe(version);
  const forget = () => {
    if (!confirm(`Remove “${title}” of ${when}? This cannot be undone.`)) return;
    app.saver.forget(version);
    row.remove();
  };
  const row = h(
    'li',
    {},
    h(
      'button',
      { onclick: () => dialog.finishWith(() => resume(app, version)) },
      h('b', {}, title),
      h('small', {}, [...details, when].join(', ')),
    ),
    h(
      'button',
      { 'aria-label': `Remove the version of ${when}`, title: 'Remove', onclick: forget },
      icon('close'),
    ),
  );
  return row;
}

/** @param {App} app */
export function showOpen(app) {
  const dialog = new Dialog(app, 'Open');
  const versions = app.saver.versions().map((version) => versionRow(app, dialog, version));
  dialog.show(
    h(
      'p',
      {},
      `A song or a MIDI file replaces this one, and Undo brings it back. Any ${anyOf(ON_A_TRACK)} gets a new track. Any ${anyOf(ONLY_PLAYED)} plays.${byPointer(' You can also drop or paste onto the page.', '')}`,
    ),
    fileOrText(app, dialog),
    h('h3', {}, 'Examples'),
    examples(app, dialog),
    h('h3', {}, 'Autosaved in this browser'),
    versions.length
      ? h('ul', { class: 'versions' }, versions)
      : h('p', {}, 'Nothing yet. Every edit is saved here.'),
  );
}

/** @type {(app: App, slot: Slot) => void} */
export function showImport(app, slot) {
  const dialog = new Dialog(app, `Import an ${slot}`);
  dialog.element.dataset.slot = slot;
  const kinds =
    slot === 'effect'
      ? `Any ${anyOf(ENGINES.filter(({ instrument }) => instrument?.isEffect))} that reads its input`
      : `Any ${anyOf(ON_A_TRACK)}`;
  dialog.show(
    h('p', {}, `${kinds}, for track ${app.editor.place.track + 1}.`),
    fileOrText(app, dialog, slot),
  );
}

/** @param {App} app */
export function showWelcome(app) {
  const dialog = new Dialog(app, 'Welcome to kilotone');
  dialog.show(
    h(
      'p',
      {},
      'Music and sound effects in a few hundred bytes. Pick a song to hear it, and change anything while it plays.',
    ),
    examples(app, dialog),
    h(
      'div',
      { class: 'actions' },
      h(
        'button',
        { class: 'primary', autofocus: true, onclick: () => dialog.close() },
        'Start an empty song',
      ),
      h('button', { onclick: () => showOpen(app) }, 'Open a file or link'),
    ),
  );
}
