// The pages of Export that render: WAV, Opus and stems.

import { h, setText } from '../widgets/dom.js';
import { counted } from '../widgets/words.js';
import { setting } from './dialog.js';
import { download } from './export-result.js';

/**
 * @import { Job } from './export-result.js'
 *
 * @typedef {{ fields: HTMLElement[], read(): object }} Settings
 */

/** @returns {Settings} */
function wavSettings() {
  const [formatField, format] = setting('Samples', [
    ['s16', '16-bit'],
    ['f32', '32-bit float'],
    ['u8', '8-bit'],
  ]);
  const [rateField, rate] = setting('Rate', [
    ['', 'Its own'],
    ...['22050', '44100', '48000', '96000'].map((hertz) => [hertz, `${hertz} Hz`]),
  ]);
  return {
    fields: [formatField, rateField],
    read: () => ({ format: format.value, rate: Number(rate.value) || undefined }),
  };
}

/** @returns {Settings} */
function opusSettings() {
  const [field, kilobits] = setting(
    'Quality',
    ['128', '192', '96', '64', '32'].map((rate) => [rate, `${rate} kbit/s`]),
  );
  return { fields: [field], read: () => ({ bitrate: 1000 * Number(kilobits.value) }) };
}

/**
 * @param {Job} job
 * @param {{ task: 'wav' | 'opus' | 'stems', ending: string, about: string, settings: Settings }} sort
 */
function renderPage({ dialog, piece, name, background }, { task, ending, about, settings }) {
  const [loopsField, loops] = setting('Loops', [
    ...['1', '2', '3', '4', '8'].map((count) => [count, count]),
    ['seamless', 'Seamless'],
  ]);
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
      ...settings.read(),
      ...(loops.value === 'seamless' ? { seamless: true } : { loops: Number(loops.value) }),
    };
    const { file, clipped } = await background
      .run(task, { source: piece, options }, (done) => progress.setAttribute('value', `${done}`))
      .finally(() => finish(''));
    progress.value = 1;
    download(file, name + ending);
    const clipping = clipped
      ? ` ${counted(clipped, 'sample')} clipped: turn tracks down, or choose 32-bit float.`
      : '';
    setText(outcome, `Done: ${counted(file.size, 'byte')}.${clipping}`);
  }

  return [
    h('p', {}, `${about} Seamless is one pass of the loop, with its tails folded onto its start.`),
    h('div', { class: 'actions' }, settings.fields, loopsField),
    progress,
    h('div', { class: 'actions' }, start, cancel),
    outcome,
  ];
}

/** @param {Job} job */
export const wavPage = (job) =>
  renderPage(job, {
    task: 'wav',
    ending: '.wav',
    about: 'The exact sound.',
    settings: wavSettings(),
  });

/** @param {Job} job */
export const opusPage = (job) =>
  renderPage(job, {
    task: 'opus',
    ending: '.opus',
    about: 'A small audio file, for sending and for games.',
    settings: opusSettings(),
  });

/** @param {Job} job */
export const stemsPage = (job) =>
  renderPage(job, {
    task: 'stems',
    ending: ' stems.zip',
    about: 'A zip with a WAV file for each track. They add up to the mix.',
    settings: wavSettings(),
  });
