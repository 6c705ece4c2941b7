import { writeClipboard } from '../platform/clipboard.js';
import { h, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { sentence } from '../widgets/words.js';

/** @import { Child, Props } from '../widgets/dom.js' */

/** A modal dialog, which shows its own failures. It exists only while it is open. */
export class Dialog {
  #app;
  #problem = h('p', { class: 'problem', role: 'alert' });

  /**
   * @param {import('../app.js').App} app
   * @param {string} title
   */
  constructor(app, title) {
    this.#app = app;
    const close = h(
      'button',
      { class: 'bare', 'aria-label': 'Close', onclick: () => this.close() },
      icon('close'),
    );
    this.element = h(
      'dialog',
      { 'aria-label': title, closedby: 'any', onclose: () => this.element.remove() },
      h('div', { class: 'tools' }, h('h2', {}, title), close),
    );
  }

  /** @param {(Child | Child[])[]} content */
  show(...content) {
    for (const other of document.querySelectorAll('dialog')) other.close();
    this.element.append(this.#problem, h('div', { class: 'content' }, ...content));
    document.body.append(this.element);
    this.element.showModal();
  }

  close() {
    this.element.close();
  }

  /** @param {() => void} action */
  onClose(action) {
    this.element.addEventListener('close', action);
  }

  /** @param {() => unknown} action */
  async attempt(action) {
    setText(this.#problem, '');
    try {
      await action();
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      if (this.element.open) setText(this.#problem, sentence(message));
      else this.#app.warn(message);
    }
    this.#app.redraw();
  }

  /** @type {(label: string, text: string, props?: Props) => HTMLElement} */
  copyButton(label, text, props) {
    const onclick = () =>
      this.attempt(async () => {
        await writeClipboard(text);
        setText(button, 'Copied');
      });
    const button = h('button', { ...props, onclick }, label);
    return button;
  }

  /** Closes the dialog if the action succeeds. @param {() => unknown} action */
  finishWith(action) {
    return this.attempt(async () => {
      await action();
      this.close();
    });
  }
}

/**
 * A labelled list, and the list itself.
 * @param {string} label
 * @param {string[][]} options pairs of a value and its text
 * @param {() => unknown} [onchange]
 * @returns {[HTMLElement, HTMLSelectElement]}
 */
export function setting(label, options, onchange) {
  const select = h(
    'select',
    { onchange },
    options.map(([value, text]) => h('option', { value }, text)),
  );
  return [h('label', { class: 'field' }, label, select), select];
}
