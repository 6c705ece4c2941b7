// The speed of an IMF file, which the file does not hold.

import { GAME_TICK_RATES, MAX_TICK_RATE } from '../../../js/engines/opl2/logs.js';
import { h } from '../../widgets/dom.js';

/** @type {import('../index.js').PieceControls} */
export function speedControls(piece, change) {
  if (piece.kind !== 'opl2' || !piece.tickRate) return undefined;
  /** @param {number} tickRate */
  const choose = (tickRate) => {
    field.valueAsNumber = tickRate;
    change({ ...piece, tickRate });
  };
  const field = h('input', {
    type: 'number',
    min: 1,
    max: MAX_TICK_RATE,
    required: true,
    value: piece.tickRate,
    onchange: () => field.reportValidity() && choose(field.valueAsNumber),
  });
  return h(
    'div',
    { class: 'actions' },
    h('label', {}, 'Ticks a second ', field),
    GAME_TICK_RATES.map(([rate, game]) =>
      h('button', { title: `${rate} ticks a second`, onclick: () => choose(rate) }, game),
    ),
  );
}
