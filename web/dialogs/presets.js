// The presets by family, to be searched and heard before one is chosen.

import { engineName } from '../../js/song/instruments.js';
import { isKit } from '../../js/song/kit.js';
import { unwrapSound } from '../../js/song/sound.js';
import { ENGINE_NAMES } from '../engines/index.js';
import {
  CATALOGUE,
  nameOf,
  PRESET_FAMILIES,
  PRESETS,
  searchPresets,
  trackName,
} from '../engines/presets.js';
import { preview, previewPreset } from '../engines/preview.js';
import { h, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { counted } from '../widgets/words.js';
import { Dialog } from './dialog.js';

/**
 * @import { App } from '../app.js'
 * @import { Preset } from '../engines/presets.js'
 * @typedef {(preset: Preset) => unknown} Choose
 */

const OWN_FAMILY = 'This song';

/** Its instruments and effects, so that they can go into kits or change places.
 * @type {(song: import('../model/song.js').Song) => Preset[]} */
const ownPresets = ({ tracks, sounds }) =>
  [
    ...tracks.map((track) => ({ ...track, name: trackName(track) })),
    ...Object.entries(sounds).map(([name, sound]) => ({ ...unwrapSound(sound), name })),
  ]
    .filter(({ instrument }) => !PRESETS.has(nameOf(instrument)))
    .map((own) => ({ ...own, family: OWN_FAMILY }));

/** @type {(app: App, choose: Choose, hasKits: boolean) => void} */
export function showPresets(app, choose, hasKits) {
  const dialog = new Dialog(app, 'Presets');
  const presets = [...ownPresets(app.editor.song), ...CATALOGUE].filter(
    ({ instrument }) => hasKits || !isKit(instrument),
  );
  const list = h('div', { class: 'families' });
  const count = h('small', { role: 'status' });
  /** In the order shown. @type {HTMLElement[]} */
  let rows = [];

  /** @param {Preset} preset */
  function row(preset) {
    const { name, instrument } = preset;
    const take = () => {
      preview();
      return choose(preset);
    };
    const hear = () => dialog.attempt(() => previewPreset(app, preset));
    const item = h(
      'li',
      {},
      h(
        'button',
        {
          class: 'bare',
          'aria-label': `Hear ${name}`,
          title: 'Hear it',
          tabindex: -1,
          onclick: hear,
        },
        icon('play'),
      ),
      h(
        'button',
        { onclick: () => dialog.finishWith(take) },
        h('span', {}, name),
        h('small', {}, ENGINE_NAMES[engineName(instrument)]),
      ),
    );
    rows.push(item);
    return item;
  }

  function fill() {
    const found = searchPresets(presets, search.value);
    rows = [];
    list.replaceChildren(
      ...[OWN_FAMILY, ...PRESET_FAMILIES].flatMap((family) => {
        const members = found.filter((preset) => preset.family === family).map(row);
        return members.length ? h('div', {}, h('h3', {}, family), h('ul', {}, members)) : [];
      }),
    );
    setText(
      count,
      found.length
        ? `${counted(found.length, 'preset')}. ↑ and ↓ play them in turn.`
        : 'No preset matches.',
    );
  }

  /** @type {(index: number) => HTMLButtonElement[]} */
  const buttonsOf = (index) => [...(rows[index]?.querySelectorAll('button') ?? [])];

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by) {
      const at = rows.findIndex((one) => one.contains(document.activeElement));
      const [hear, take = search] = buttonsOf(Math.min(at + by, rows.length - 1));
      hear?.click();
      take.focus();
    } else if (event.key === 'Enter' && event.target === search) buttonsOf(0)[1]?.click();
    else return;
    event.preventDefault();
  }

  const search = h('input', {
    type: 'text',
    'aria-label': 'Search',
    placeholder: 'Search by name, family or engine',
    autofocus: matchMedia('(hover)').matches,
    oninput: fill,
  });
  dialog.element.classList.add('presets');
  dialog.element.addEventListener('keydown', onKey);
  fill();
  dialog.show(search, count, list);
}
