// Export: the song, the current instrument or an opened piece, in each format that it has.

import { writersOf } from '../../js/api/convert.js';
import { ENGINES } from '../../js/engines/index.js';
import { LINK_WRITERS } from '../../js/link/find.js';
import { engineName } from '../../js/song/instruments.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { ENGINE_VIEWS } from '../engines/index.js';
import { toArray } from '../model/song.js';
import { Background } from '../platform/background.js';
import { canEncodeOpus } from '../platform/files/opus.js';
import { loadAside } from '../platform/loading.js';
import { h } from '../widgets/dom.js';
import { Dialog } from './dialog.js';
import { opusPage, stemsPage, wavPage } from './export-audio.js';
import { packPage, webPagePage } from './export-packed.js';
import { notesOf, resultOf } from './export-result.js';

/**
 * @import { Piece } from '../../js/index.js'
 * @import { App } from '../app.js'
 * @import { Job } from './export-result.js'
 *
 * @typedef {{ label: string, page: (job: Job) => HTMLElement[] | Promise<HTMLElement[]> }} Format
 */

/** @type {Record<string, string>} */
const LABELS = {
  '.json': 'JSON',
  '.js': 'JS array',
  '.h': 'C struct',
  '.mid': 'MIDI',
  ...Object.assign({}, ...ENGINE_VIEWS.map(({ formats }) => formats)),
};

/** @type {(format: string, label?: string, source?: object) => Format} */
const written = (format, label = LABELS[format] ?? format, source) => ({
  label,
  async page(job) {
    const input = { source: source ?? job.piece, format };
    const { content, warnings } = await job.background.run('write', input);
    return [...notesOf(warnings), ...resultOf(job, content, /^\..*/.exec(format)?.[0])];
  },
});

const FOREIGN_LINKS = LINK_WRITERS.map(({ name }) => written(name, `${name} link`));

/**
 * @param {App} app
 * @param {Piece} piece
 * @param {string} name for the file, without an extension
 * @param {Format[]} [more]
 */
export async function showExportOf(app, piece, name, more = []) {
  const dialog = new Dialog(app, `Export ${name}`);
  const job = { dialog, piece, name, background: new Background() };
  const extensions = Object.keys(writersOf(piece));
  /** @type {Format[]} */
  const formats = [
    { label: 'WAV', page: wavPage },
    ...((await canEncodeOpus()) ? [{ label: 'Opus', page: opusPage }] : []),
    ...(piece.kind === 'song' ? [{ label: 'Stems', page: stemsPage }] : []),
    { label: 'Web page', page: webPagePage },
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
  const sound = {
    instrument: track.instrument,
    note: DEFAULT_NOTE,
    rowLen: Math.round(song.rowLen),
  };
  if (what === 'instrument') return showExportOf(app, (await loadAside(sound)).piece, 'instrument');
  const trackFiles = song.tracks.flatMap(({ instrument }, i) => {
    const engine = ENGINES.find(({ name }) => name === engineName(instrument));
    return Object.keys(engine?.instrumentWriters ?? {})
      .filter((extension) => extension !== '.h')
      .map((extension) => written(extension, `Track ${i + 1} as ${extension}`, instrument));
  });
  const more = [...FOREIGN_LINKS, ...trackFiles];
  // Each format's worker checks it.
  return showExportOf(
    app,
    { kind: 'song', song: toArray(song), warnings: [] },
    song.title || 'song',
    more,
  );
}
