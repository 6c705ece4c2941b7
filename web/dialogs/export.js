// Export: the song, the current instrument or an opened piece, in each format that it has.

import { writersOf } from '../../js/api/convert.js';
import { ENGINES } from '../../js/engines/index.js';
import { convert, load } from '../../js/index.js';
import { LINK_WRITERS } from '../../js/link/find.js';
import { engineName } from '../../js/song/instruments.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { ENGINE_VIEWS } from '../engines/index.js';
import { toArray } from '../model/song.js';
import { Background } from '../platform/background.js';
import { writeClipboard } from '../platform/clipboard.js';
import { h, setText } from '../widgets/dom.js';
import { counted, sentence } from '../widgets/words.js';
import { Dialog } from './dialog.js';

/**
 * @import { SampleFormat } from '../../js/base/wav.js'
 * @import { Piece } from '../../js/index.js'
 * @import { App } from '../app.js'
 *
 * @typedef {{ dialog: Dialog, piece: Piece, name: string, background: Background }} Job
 * @typedef {{ label: string, page: (job: Job) => Promise<HTMLElement[]> }} Format
 */

/** @type {Record<string, string>} */
const LABELS = {
  '.json': 'JSON',
  '.js': 'JS array',
  '.h': 'C struct',
  '.mid': 'MIDI',
  ...Object.assign({}, ...ENGINE_VIEWS.map(({ formats }) => formats)),
};

const DOWNLOAD_LIFE_MS = 60_000;

/** @type {(file: Blob, name: string) => void} */
function download(file, name) {
  const href = URL.createObjectURL(file);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}

/** @type {(label: string, options: string[][], onchange?: () => unknown) => [HTMLElement, HTMLSelectElement]} */
function setting(label, options, onchange) {
  const select = h(
    'select',
    { onchange },
    options.map(([value, text]) => h('option', { value }, text)),
  );
  return [h('label', { class: 'field' }, label, select), select];
}

/** @type {(job: Job, content: string | Uint8Array, extension?: string) => HTMLElement[]} */
function resultOf({ dialog, name }, content, extension) {
  const file = new Blob([/** @type {BlobPart} */ (content)]);
  const isText = typeof content === 'string';
  const copy = h('button', {}, 'Copy');
  copy.onclick = () =>
    dialog.attempt(async () => {
      await writeClipboard(String(content));
      setText(copy, 'Copied');
    });
  const save = h(
    'button',
    { class: 'primary', onclick: () => download(file, name + extension) },
    'Download',
  );
  return [
    ...(isText
      ? [h('textarea', { 'aria-label': 'Result', readonly: true, rows: 10 }, content)]
      : []),
    h(
      'div',
      { class: 'actions' },
      extension && save,
      isText && copy,
      h('small', {}, counted(file.size, 'byte')),
    ),
  ];
}

/** @param {Job} job */
async function wavPage({ dialog, piece, name, background }) {
  const [formatField, format] = setting('Samples', [
    ['s16', '16-bit'],
    ['f32', '32-bit float'],
    ['u8', '8-bit'],
  ]);
  const [rateField, rate] = setting('Rate', [
    ['', 'Its own'],
    ...['22050', '44100', '48000', '96000'].map((hertz) => [hertz, `${hertz} Hz`]),
  ]);
  const [loopsField, loops] = setting(
    'Loops',
    ['1', '2', '3', '4', '8'].map((count) => [count, count]),
  );
  const progress = h('progress', { 'aria-label': 'Rendered', value: 0 });
  const outcome = h('p', { role: 'status' });
  const start = h('button', { class: 'primary', onclick: () => dialog.attempt(run) }, 'Download');
  const cancel = h('button', { hidden: true, onclick: () => finish('Cancelled.') }, 'Cancel');

  /** @param {string} message */
  function finish(message) {
    background.stop();
    setText(outcome, message);
    start.disabled = false;
    cancel.hidden = true;
  }

  async function run() {
    start.disabled = true;
    cancel.hidden = false;
    progress.value = 0;
    setText(outcome, 'Rendering…');
    const options = {
      format: /** @type {SampleFormat} */ (format.value),
      rate: Number(rate.value) || undefined,
      loops: Number(loops.value),
    };
    const { file, clipped } = await background
      .run('wav', { source: piece, options }, (fraction) =>
        progress.setAttribute('value', String(fraction)),
      )
      .finally(() => finish(''));
    progress.value = 1;
    download(file, `${name}.wav`);
    const clipping = clipped
      ? ` ${counted(clipped, 'sample')} clipped: turn tracks down, or choose 32-bit float.`
      : '';
    setText(outcome, `Done: ${counted(file.size, 'byte')}.${clipping}`);
  }

  return [
    h('div', { class: 'actions' }, formatField, rateField, loopsField),
    progress,
    h('div', { class: 'actions' }, start, cancel),
    outcome,
  ];
}

/** @param {Job} job */
async function packPage(job) {
  const result = h('div', { class: 'page' });
  async function run() {
    job.background.stop();
    result.replaceChildren(h('progress', { 'aria-label': 'Packing' }));
    const options = {
      target: /** @type {'js' | 'wasm' | undefined} */ (target.value || undefined),
      module: form.value === 'module',
    };
    const packed = await job.background
      .run('pack', { source: job.piece, options })
      .finally(() => result.replaceChildren());
    const size = counted(packed.deflatedBytes, 'byte');
    const gives = packed.target === 'js' ? 'an AudioBuffer' : 'a promise of an AudioBuffer';
    result.append(
      h(
        'p',
        {},
        h('b', {}, `${size} zipped. `),
        `It defines song(audioContext), which returns ${gives}. The player is under the MIT licence.`,
      ),
      ...packed.warnings.map((warning) => h('p', {}, sentence(warning))),
      ...resultOf(job, packed.code, '.packed.js'),
    );
  }
  const update = () => job.dialog.attempt(run);
  const [targetField, target] = setting(
    'Player',
    [
      ['', 'Smallest'],
      ['js', 'JS'],
      ['wasm', 'WASM'],
    ],
    update,
  );
  const [formField, form] = setting(
    'Form',
    [
      ['script', 'Script'],
      ['module', 'ES module'],
    ],
    update,
  );
  update();
  return [h('div', { class: 'actions' }, targetField, formField), result];
}

/** @type {(extension: string, label?: string, source?: object) => Format} */
const written = (extension, label = LABELS[extension] ?? extension, source) => ({
  label,
  async page(job) {
    // A copy, whose warnings are those of this format alone.
    const piece = await load(source ?? { ...job.piece });
    const known = piece.warnings.length;
    const content = await convert(piece, extension);
    const losses = piece.warnings.slice(known).map((warning) => h('p', {}, sentence(warning)));
    return [...losses, ...resultOf(job, content, extension)];
  },
});

/** @type {Format[]} */
const FOREIGN_LINKS = LINK_WRITERS.map(({ name, url, lead = '#', pack }) => ({
  label: `${name} link`,
  page: async (job) => resultOf(job, `${url}${lead}${await pack(job.piece)}`),
}));

/**
 * @param {App} app
 * @param {Piece} piece
 * @param {string} name for the file, without an extension
 * @param {Format[]} [more]
 */
export function showExportOf(app, piece, name, more = []) {
  const dialog = new Dialog(app, `Export ${name}`);
  const job = { dialog, piece, name, background: new Background() };
  const extensions = Object.keys(writersOf(piece));
  /** @type {Format[]} */
  const formats = [
    { label: 'WAV', page: wavPage },
    { label: 'Packed script', page: packPage },
    ...extensions.map((extension) => written(extension)),
    ...more,
  ];
  const holder = h('div');
  /** @param {Format} format */
  const choose = (format) => {
    job.background.stop();
    const page = h('div', { class: 'page' });
    holder.replaceChildren(page);
    return dialog.attempt(async () => page.append(...(await format.page(job))));
  };
  const choices = formats.map((format, i) => {
    const input = h('input', {
      type: 'radio',
      name: 'format',
      checked: !i,
      autofocus: !i,
      onchange: () => choose(format),
    });
    return h('label', {}, input, format.label);
  });
  dialog.onClose(() => job.background.stop());
  dialog.show(
    h(
      'div',
      { class: 'formats' },
      h('div', { class: 'choice', role: 'radiogroup', 'aria-label': 'Format' }, choices),
      holder,
    ),
  );
  return choose(formats[0]);
}

/** @type {(app: App, what: 'song' | 'instrument') => Promise<void>} */
export async function showExport(app, what) {
  const { song, track } = app.editor;
  const sound = { instrument: track.instrument, note: DEFAULT_NOTE, rowLen: song.rowLen };
  if (what === 'instrument') return showExportOf(app, await load(sound), 'instrument');
  const trackFiles = song.tracks.flatMap(({ instrument }, i) => {
    const engine = ENGINES.find(({ name }) => name === engineName(instrument));
    return Object.keys(engine?.instrumentWriters ?? {})
      .filter((extension) => extension !== '.h')
      .map((extension) => written(extension, `Track ${i + 1} as ${extension}`, instrument));
  });
  const more = [...FOREIGN_LINKS, ...trackFiles];
  return showExportOf(app, await load(toArray(song)), song.title || 'song', more);
}
