// A picture of one note of the current instrument. A click plays it.

import { DEFAULT_NOTE } from '../../js/song/score.js';
import { isSame } from '../model/values.js';
import { Background } from '../platform/background.js';
import { paced } from '../platform/pacing.js';
import { curveThrough, h, plot, setAttribute, setText, svg } from '../views/dom.js';

/** @import { App } from '../app.js' */

const DELAY_MS = 40;
const QUIETEST_PEAK = 0.01;

/** @param {App} app */
export function waveform(app) {
  const background = new Background();
  const [outline, cycles, length] = [svg('path'), svg('path'), h('small')];
  const soundOf = ({ track, song } = app.editor) => ({
    source: { instrument: track.instrument, note: DEFAULT_NOTE, rowLen: song.rowLen },
    options: { effect: track.effect },
  });

  async function draw() {
    const picture = await background
      .run('picture', soundOf())
      .catch(({ message }) => String(message));
    const {
      columns = [],
      closeUp = [],
      seconds = 0,
      isCut = false,
    } = typeof picture === 'string' ? {} : picture;
    const peak = Math.max(QUIETEST_PEAK, ...columns.flat().map(Math.abs));
    const strokes = columns.map(
      ([low, high], x) =>
        `M${(x / columns.length).toFixed(4)} ${(-high / peak).toFixed(3)}V${(-low / peak).toFixed(3)}`,
    );
    setAttribute(outline, 'd', strokes.join(''));
    setAttribute(cycles, 'd', curveThrough(closeUp.map((sample) => sample / peak)));
    setText(
      length,
      typeof picture === 'string' ? picture : `${isCut ? 'first ' : ''}${seconds.toFixed(2)} s`,
    );
  }

  const drawSoon = paced(draw, DELAY_MS);
  /** @type {unknown} */
  let drawn;
  app.onRedraw(() => {
    if (!isSame(drawn, soundOf())) drawSoon();
    drawn = soundOf();
  });
  const onclick = () => app.attempt(() => app.performer.audition());
  const props = { class: 'waveform', 'aria-label': 'Play a note', title: 'Play a note', onclick };
  return h('button', props, plot('outline', outline), plot('cycles', cycles), length);
}
