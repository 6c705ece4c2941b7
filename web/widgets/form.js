// Controls that show and edit values: of the current track, or of another subject.

import { setInTrack } from '../model/arrange.js';
import { clamp, getIn, setIn } from '../model/values.js';
import { keepFocus } from './buttons.js';
import { h, setAttribute, setChildCount, setText, setValue } from './dom.js';
import { icon } from './icons.js';

/**
 * @import { App } from '../app.js'
 * @import { Path } from '../model/values.js'
 * @import { Child } from './dom.js'
 * @import { Icon } from './icons.js'
 *
 * @typedef {object} Unit how a stored value is shown and typed
 * @property {string} name
 * @property {(value: number) => number} [show]
 * @property {(shown: number) => number} [parse]
 *
 * @typedef {object} Range of a slider. It stretches to a value that was typed or loaded outside it.
 * @property {number} [min]
 * @property {number} max
 * @property {number} [step] without it, values are whole numbers
 * @property {number} [curve] above 1, more of the way goes to the values near 0
 * @property {Unit} [unit]
 * @property {() => number} [read] gives the number, where it is not simply the form's value
 * @property {(value: number) => unknown} [write] makes the form's value of it
 * @property {string} [hint]
 *
 * @typedef {object} Subject what a form's paths lead into
 * @property {() => unknown} read
 * @property {boolean} [isTrack]
 * @property {(path: Path, value: unknown, continues?: boolean) => void} write may throw
 *
 * @typedef {[value: unknown, label: string, icon?: Icon]} Choice
 */

const CURVE_POSITIONS = 200;
const CONTROLS = 'button, input, select';

let lastName = 0;

/** @param {Range} range */
function scaleOf({ min = 0, max, step = 1, curve = 1 }) {
  const positions = curve === 1 ? Math.round((max - min) / step) : CURVE_POSITIONS;
  /** @param {number} value */
  const round = (value) => Number((Math.round(value / step) * step).toPrecision(12));
  /** @type {(value: number, power: number) => number} */
  const bend = (value, power) => Math.sign(value) * Math.abs(value) ** power;
  const [low, high] = [bend(min, 1 / curve), bend(max, 1 / curve)];
  return {
    positions,
    /** @param {number} position */
    valueAt: (position) => round(bend(low + ((high - low) * position) / positions, curve)),
    /** @param {number} value */
    positionOf: (value) => Math.round((positions * (bend(value, 1 / curve) - low)) / (high - low)),
  };
}

/** @type {(app: App) => Subject} */
const currentTrack = ({ editor }) => ({
  isTrack: true,
  read: () => editor.track,
  write: (path, value, continues) => setInTrack(editor, path, value, continues),
});

export class Form {
  #subject;
  #path;
  #updates;

  /**
   * @param {App} app
   * @param {Subject} subject
   * @param {Path} path in the subject
   * @param {(() => void)[]} updates
   */
  constructor(app, subject = currentTrack(app), path = [], updates = []) {
    this.#subject = subject;
    this.app = app;
    this.#path = path;
    this.#updates = updates;
  }

  /** A form for a part of this one's value. @param {Path} path */
  at(...path) {
    return new Form(this.app, this.#subject, [...this.#path, ...path], this.#updates);
  }

  /**
   * A form for this one's value in another shape.
   * @param {(value: any) => unknown} show
   * @param {(shown: any) => unknown} [parse]
   */
  viewed(show, parse = (shown) => shown) {
    const read = () => show(this.value);
    /** @type {Subject['write']} */
    const write = (path, value, continues) =>
      this.#subject.write(this.#path, parse(setIn(read(), path, value)), continues);
    return new Form(this.app, { read, write }, [], this.#updates);
  }

  get isOfTrack() {
    return Boolean(this.#subject.isTrack);
  }

  get value() {
    return getIn(this.#subject.read(), this.#path);
  }

  /** @type {(value: unknown, continues?: boolean) => Promise<boolean>} */
  set(value, continues) {
    return this.app.attempt(() => this.#subject.write(this.#path, value, continues));
  }

  endGesture = () => this.app.editor.history.endGesture();

  /** @param {() => void} update */
  onUpdate(update) {
    this.#updates.push(update);
  }

  update() {
    for (const update of this.#updates) update();
  }

  /**
   * Controls that are made anew whenever the key changes.
   * @param {() => unknown} keyOf
   * @param {(form: Form) => (Child | Child[])[]} build
   */
  dynamic(keyOf, build) {
    const element = h('div', { class: 'contents' });
    /** @type {{ key: unknown, form: Form } | undefined} */
    let built;
    const controls = () => /** @type {HTMLElement[]} */ ([...element.querySelectorAll(CONTROLS)]);
    this.onUpdate(() => {
      const key = keyOf();
      if (built && built.key === key) return built.form.update();
      const focused = controls().indexOf(/** @type {HTMLElement} */ (document.activeElement));
      built = { key, form: new Form(this.app, this.#subject, this.#path) };
      element.replaceChildren(...h('div', {}, ...build(built.form)).childNodes);
      built.form.update();
      if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus();
    });
    return element;
  }

  /** A slider, and a field for the exact value. @type {(label: string, range: Range) => HTMLElement} */
  slider(label, range) {
    const { name = '', show = Number, parse = Number } = range.unit ?? {};
    let scale = scaleOf(range);
    const { read: value = () => this.value ?? 0, write = Number } = range;
    const shown = () => Number(show(value()).toPrecision(6));
    const slider = h('input', {
      type: 'range',
      'aria-label': label,
      onpointerdown: this.endGesture,
      onblur: this.endGesture,
      oninput: () => this.set(write(scale.valueAt(slider.valueAsNumber)), true),
    });
    const field = h('input', {
      type: 'number',
      step: 'any',
      'aria-label': `${label} value`,
      onchange: async () => {
        const typed = parse(field.valueAsNumber);
        if (Number.isFinite(typed)) await this.set(write(range.step ? typed : Math.round(typed)));
        setValue(field, shown());
      },
    });
    /** @type {number | undefined} */
    let drawn;
    this.onUpdate(() => {
      if (drawn === value()) return;
      drawn = value();
      // Several positions on a curve can have one value, and the arrow keys must get past them.
      if (!slider.max || scale.valueAt(slider.valueAsNumber) !== drawn) {
        const { min = 0, max } = range;
        scale = scaleOf({ ...range, min: Math.min(min, value()), max: Math.max(max, value()) });
        slider.max = String(scale.positions);
        slider.valueAsNumber = scale.positionOf(value());
      }
      slider.style.setProperty('--filled', `${(100 * slider.valueAsNumber) / scale.positions}%`);
      setAttribute(slider, 'aria-valuetext', `${shown()} ${name}`.trim());
      setValue(field, shown());
    });
    const caption = h('span', {}, label, name && h('small', {}, ` ${name}`));
    return h('div', { class: 'control', title: range.hint }, caption, slider, field);
  }

  /** One of a few values. @type {(label: string, choices: Choice[]) => HTMLElement} */
  choice(label, choices) {
    const name = `choice${++lastName}`;
    const options = choices.map(([value, text, picture]) => {
      const input = h('input', {
        type: 'radio',
        name,
        'aria-label': text,
        onchange: () => this.set(value),
      });
      this.onUpdate(() => {
        input.checked = this.value === value;
      });
      return h('label', { title: text }, input, picture ? icon(picture) : text);
    });
    return h('div', { class: 'choice', role: 'radiogroup', 'aria-label': label }, options);
  }

  /** A checkbox that sets 1 or 0, or does something else.
   * @type {(label: string, change?: (isOn: boolean) => unknown) => HTMLElement} */
  toggle(label, change = (/** @type {boolean} */ isOn) => this.set(Number(isOn))) {
    const input = h('input', { type: 'checkbox', onchange: () => change(input.checked) });
    this.onUpdate(() => {
      input.checked = Boolean(this.value);
    });
    return h('label', { class: 'toggle' }, input, label);
  }

  /** @type {(label: string, choices: Choice[], change?: (value: unknown) => void) => HTMLElement} */
  select(label, choices, change = (/** @type {unknown} */ value) => this.set(value)) {
    const onchange = () => change(choices[select.selectedIndex][0]);
    const select = h(
      'select',
      { onchange },
      choices.map(([, text]) => h('option', {}, text)),
    );
    this.onUpdate(() => {
      select.selectedIndex = Math.max(
        0,
        choices.findIndex(([value]) => value === this.value),
      );
    });
    return h('label', { class: 'control' }, h('span', {}, label), select);
  }
}

/**
 * Controls under a heading.
 * @param {string} title
 * @param {Child | Child[]} beside what stands next to it
 * @param {(Child | Child[])[]} controls
 */
export const group = (title, beside, ...controls) =>
  h(
    'div',
    { class: 'group', role: 'group', 'aria-label': title },
    h('div', { class: 'title' }, h('h3', {}, title), beside),
    ...controls,
  );

/** @type {(label: string, picture: Icon, onclick: () => unknown, disabled?: boolean) => HTMLElement} */
export const iconButton = (label, picture, onclick, disabled) =>
  h(
    'button',
    { class: 'small bare', 'aria-label': label, title: label, onclick, disabled },
    icon(picture),
  );

/**
 * Small buttons in lines, of which one is on.
 * @param {Form} form which keeps them up to date
 * @param {() => { text: string, label?: string, isOn: boolean, run: () => unknown }[]} itemsOf
 */
export function chips(form, itemsOf) {
  const list = h('div', { class: 'chips' });
  /** @type {HTMLElement | undefined} */
  let shown;
  form.onUpdate(() => {
    const items = itemsOf();
    setChildCount(list, items.length, (i) =>
      h('button', { onmousedown: keepFocus, onclick: () => form.app.attempt(itemsOf()[i].run) }),
    );
    items.forEach(({ text, label, isOn }, i) => {
      const chip = /** @type {HTMLElement} */ (list.children[i]);
      setText(chip, text);
      setAttribute(chip, 'aria-label', label);
      setAttribute(chip, 'aria-pressed', String(isOn));
      if (!isOn || chip === shown) return;
      shown = chip;
      // Not scrollIntoView, which would move the pane too.
      requestAnimationFrame(() => {
        list.scrollTop = clamp(
          list.scrollTop,
          chip.offsetTop + chip.offsetHeight - list.clientHeight,
          chip.offsetTop,
        );
      });
    });
  });
  return list;
}
