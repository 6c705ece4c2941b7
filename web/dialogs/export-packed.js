// The pages of Export that pack: a script for a game, and a web page.

import { ENGINE_NAMES } from '../engines/index.js';
import { h } from '../widgets/dom.js';
import { counted, grouped } from '../widgets/words.js';
import { setting } from './dialog.js';
import { notesOf, resultOf } from './export-result.js';

/**
 * @import { Packed } from '../../js/index.js'
 * @import { Job } from './export-result.js'
 */

const RETURNS = {
  buffer: 'an AudioBuffer',
  promise: 'a promise of an AudioBuffer',
  node: 'a node to connect, which plays at once and loops until its stop()',
};

/** By the option of `pack`. */
const SWITCHES = {
  stream: ['Stream', 'Starts at once, and loops'],
  sliced: ['Sliced', 'Renders without holding up the game'],
  smallest: ['Fewest bytes', 'Gives up speed for bytes'],
};

/** @type {(packed: Packed, name: string) => HTMLElement} */
function breakdownTable({ breakdown, target, names, deflatedBytes }, name) {
  const parts = [
    /** @type {const} */ ([target === 'js' ? 'Shared code' : 'The WASM player', breakdown.player]),
    ...Object.entries(breakdown.engines).map(
      ([engine, bytes]) => /** @type {const} */ ([`${ENGINE_NAMES[engine] ?? engine} code`, bytes]),
    ),
    ...breakdown.pieces.map(
      (bytes, index) => /** @type {const} */ ([`Index ${index}: ${names[index] ?? name}`, bytes]),
    ),
  ];
  const rows = parts.map(([part, bytes]) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, part),
      h('td', {}, grouped(bytes)),
      h('td', { 'aria-hidden': 'true', style: `--share: ${(100 * bytes) / deflatedBytes}%` }),
    ),
  );
  return h('table', { class: 'breakdown', 'aria-label': 'Where the bytes go' }, rows);
}

/**
 * A part of a page that shows what `make` gives, afresh at each `update`.
 * @type {(job: Job, make: () => Promise<HTMLElement[]>) => { element: HTMLElement, update(): void }}
 */
function remade({ background, dialog }, make) {
  const element = h('div', { class: 'page' });
  const update = () =>
    dialog.attempt(async () => {
      background.stop();
      element.replaceChildren(h('progress', { 'aria-label': 'Packing' }), h('p', {}, 'Packing…'));
      element.append(...(await make().finally(() => element.replaceChildren())));
    });
  return { element, update };
}

/** @param {Job} job */
export function packPage(job) {
  const { element, update } = remade(job, async () => {
    const options = {
      target: /** @type {'js' | 'wasm' | undefined} */ (target.value || undefined),
      module: form.value === 'module',
      ...Object.fromEntries(switches.map(({ control }) => [control.name, control.checked])),
    };
    const packed = await job.background.run('pack', { source: job.piece, options });
    const call = `song(audioContext${packed.names.length > 1 ? ', index' : ''})`;
    return [
      h(
        'p',
        {},
        h('b', {}, `${counted(packed.deflatedBytes, 'byte')} zipped. `),
        `It defines ${call}, which returns ${RETURNS[packed.returns]}. The player is under the MIT licence.`,
      ),
      breakdownTable(packed, job.name),
      ...notesOf([...(packed.fallback ? [packed.fallback] : []), ...packed.warnings]),
      ...resultOf(job, packed.code, '.packed.js'),
    ];
  });
  const [targetField, target] = setting(
    'Player',
    [
      ['', 'JS if it can'],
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
  const switches = Object.entries(SWITCHES).map(([name, [label, title]]) => {
    const control = h('input', { type: 'checkbox', name, onchange: update });
    return { control, field: h('label', { class: 'field', title }, control, label) };
  });
  update();
  return [
    h('div', { class: 'actions' }, targetField, formField),
    h(
      'div',
      { class: 'actions' },
      switches.map(({ field }) => field),
    ),
    element,
  ];
}

/** @param {Job} job */
export function webPagePage(job) {
  const { element, update } = remade(job, async () => {
    const { html, warnings } = await job.background.run('webPage', {
      source: job.piece,
      name: job.name,
    });
    return [...notesOf(warnings), ...resultOf(job, html, '.html')];
  });
  update();
  const about = 'One small file that plays it in any browser, offline too. Send it, or host it.';
  return [h('p', {}, about), element];
}
