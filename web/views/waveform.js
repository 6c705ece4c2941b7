// A picture of one note of an instrument. A click plays it.

import { isSame } from '../model/values.js';
import { Background } from '../platform/background.js';
import { paced } from '../platform/pacing.js';
import { curveThrough, h, plot, setAttribute, setText, svg } from '../widgets/dom.js';

/** @import { Form } from '../widgets/form.js' */

const DELAY_MS = 40;
const QUIETEST_PEAK = 0.01;

const background = new Background();

/**
 * @param {Form} form which keeps it up to date
 * @param {() => { source: object, options: object }} soundOf
 * @param {() => unknown} play
 */
export function waveform(form, soundOf, play) {
  const [outline, cycles, length] = [svg('path'), svg('path'), h('small')];

  /** @type {ReturnType<typeof soundOf>} */
  let drawn;

  async function draw() {
    const picture = await background.run('picture', drawn).catch(({ message }) => String(message));
    const {
      columns = [],
      closeUp = [],
      seconds = 0,
      isCut = false,
    } = typeof picture === 'string' ? {} : picture;
    const peak = Math.max(QUIETEST_PEAK, ...columns.flat().map(Math.abs));
    /** @param {number} side 0 is the lower */
    const edge = (side) => curveThrough(columns.map((column) => column[side] / peak));
    setAttribute(outline, 'd', columns.length > 0 && `${edge(0)}V0H0Z${edge(1)}V0H0Z`);
    setAttribute(cycles, 'd', curveThrough(closeUp.map((sample) => sample / peak)));
    setText(
      length,
      typeof picture === 'string' ? picture : `${isCut ? 'first ' : ''}${seconds.toFixed(2)} s`,
    );
  }

  const drawSoon = paced(draw, DELAY_MS);
  form.onUpdate(() => {
    if (!isSame(drawn, soundOf())) drawSoon();
    drawn = soundOf();
  });
  const onclick = () => form.app.attempt(play);
  const label = h('span', { class: 'unseen' }, 'Play a note');
  const props = { class: 'waveform', title: 'Play a note', onclick };
  return h('button', props, label, plot('outline', outline), plot('cycles', cycles), length);
}
