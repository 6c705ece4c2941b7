// A piece that can be played and converted, but not edited.

import { ENGINE_VIEWS } from '../engines/index.js';
import { loadAside } from '../platform/loading.js';
import { h, setText } from '../widgets/dom.js';
import { clock } from '../widgets/words.js';
import { Dialog } from './dialog.js';
import { showExportOf } from './export.js';

/** @type {(app: import('../app.js').App, opened: import('../platform/loading-tasks.js').Opened, name: string) => Promise<void>} */
export async function showListen(app, opened, name) {
  const { playback } = app;
  let { piece, seconds } = opened;
  const dialog = new Dialog(app, opened.label);
  const toggle = () =>
    dialog.attempt(() => (playback.piece ? playback.stop() : playback.playPiece(piece)));
  const play = h('button', { class: 'primary', autofocus: true, onclick: toggle }, 'Stop');
  const time = h('span', { class: 'time' });
  const timer = setInterval(() => {
    setText(play, playback.piece ? 'Stop' : 'Play');
    setText(time, `${clock(playback.piece ? playback.seconds : 0)} / ${clock(seconds)}`);
  }, 100);
  dialog.onClose(() => {
    clearInterval(timer);
    if (playback.piece === piece) playback.stop();
  });
  const warnings = h('div', { class: 'contents' });
  const showWarnings = () =>
    warnings.replaceChildren(...piece.warnings.map((one) => h('p', {}, one)));
  showWarnings();
  /** @param {object} source */
  const change = (source) =>
    dialog.attempt(async () => {
      ({ piece, seconds } = await loadAside(source));
      showWarnings();
      if (dialog.element.open) await playback.playPiece(piece);
    });
  const onExport = () => showExportOf(app, piece, name.replace(/\.\w+$/, '') || piece.kind);
  dialog.show(
    h(
      'p',
      {},
      h('b', {}, name),
      ' has no patterns to edit, so it only plays. Your song is as you left it.',
    ),
    warnings,
    ENGINE_VIEWS.map((view) => view.pieceControls?.(piece, change)),
    h('div', { class: 'actions' }, play, h('button', { onclick: onExport }, 'Export'), time),
  );
  await dialog.attempt(() => playback.playPiece(piece));
}
