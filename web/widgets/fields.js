// A number that is typed, and may be left blank.

import { h, setAttribute, setValue } from './dom.js';

/**
 * @typedef {object} NumberSpec
 * @property {() => number | undefined} read
 * @property {(value: number | undefined) => void} write may throw. It gets nothing for a blank
 * @property {[least: number, most: number]} [range] as shown. A typed value is brought within it
 * @property {string} [unit] values in '%' are shown a hundred times as large
 * @property {number | string | (() => number)} [blank] what holds if nothing is typed
 * @property {string} [hint]
 */

/** @type {(app: import('../app.js').App, label: string, spec: NumberSpec) => HTMLElement} */
export function numberField(
  app,
  label,
  { read, write, range: [min, max] = [-Infinity, Infinity], unit = '', blank = '', hint },
) {
  const scale = unit.startsWith('%') ? 100 : 1;
  const shown = () => {
    const value = read();
    return value === undefined ? '' : Number((value * scale).toPrecision(6));
  };
  const input = h('input', {
    type: 'number',
    step: 'any',
    'aria-label': label,
    onchange() {
      const typed = Math.max(min, Math.min(max, input.valueAsNumber));
      const value = Number.isNaN(typed) ? undefined : Number((typed / scale).toPrecision(12));
      if (!input.validity.badInput) app.attempt(() => write(value));
      setValue(input, shown());
    },
    onblur: () => app.editor.history.endGesture(),
  });
  /** @type {unknown} */
  let drawn;
  app.onRedraw(() => {
    setAttribute(input, 'placeholder', typeof blank === 'function' ? blank() : blank);
    // What is being typed stays, until the value changes.
    if (drawn !== shown()) setValue(input, shown());
    drawn = shown();
  });
  return h('label', { class: 'number-field', title: hint }, label, input, h('small', {}, unit));
}

/** @type {(title: string | HTMLElement, ...fields: (HTMLElement | HTMLElement[])[]) => HTMLElement} */
export const fieldSet = (title, ...fields) => h('fieldset', {}, h('legend', {}, title), ...fields);
