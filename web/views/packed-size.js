// What the song and its player would add to a zip, worked out afresh after each edit.

import { stepsOf, toArray } from '../model/song.js';
import { Background } from '../platform/background.js';
import { paced } from '../platform/pacing.js';
import { h, setAttribute, setText } from '../widgets/dom.js';
import { counted } from '../widgets/words.js';

const DELAY_MS = 800;

/** @param {import('../app.js').App} app */
export function packedSize({ editor }) {
  const background = new Background();
  const element = h('span');
  async function measure() {
    const { song } = editor;
    try {
      const packed = stepsOf(song)
        ? await background.run('pack', { source: toArray(song), options: {} })
        : undefined;
      setText(element, packed ? `Packed ${counted(packed.deflatedBytes, 'byte')}` : '');
      setAttribute(
        element,
        'title',
        `The song and its ${packed?.target === 'js' ? 'JS' : 'WASM'} player, zipped`,
      );
    } catch (error) {
      setText(element, 'Cannot be packed');
      setAttribute(element, 'title', /** @type {Error} */ (error).message);
    }
  }
  const measureSoon = paced(measure, DELAY_MS);
  editor.subscribe((change) => change !== 'move' && measureSoon());
  return element;
}
