// Buttons and menus for the commands.

import { h, setAttribute, takesText } from './dom.js';
import { icon } from './icons.js';

/**
 * @import { App } from '../app.js'
 * @import { Icon } from './icons.js'
 */

const MENU_MARGIN = 8;

/** A shortcut as this keyboard has it printed. @param {string} keys */
export const keysText = (keys) =>
  /Mac|iP/.test(navigator.platform) ? keys.replace('Ctrl', '⌘').replace('Alt', '⌥') : keys;

/**
 * A click then leaves the focus in the grid, so that Space and the notes go on working. A field that
 * is being typed in is left, which commits it.
 * @param {MouseEvent} event
 */
export function keepFocus(event) {
  event.preventDefault();
  const focused = document.activeElement;
  if (takesText(focused)) focused.blur();
}

/**
 * @param {App} app
 * @param {string} name of the command
 * @param {{ icon?: Icon, text?: string, label?: string }} [look] by default, the command's label
 */
export function commandButton(app, name, look = { text: app.commands[name].label }) {
  const { label, keys = [], run, isOn, isEnabled } = app.commands[name];
  const button = h(
    'button',
    {
      class: !look.text && 'bare',
      'aria-label': look.label ?? label,
      title: (look.label ?? label) + (keys.length ? ` (${keysText(keys[0])})` : ''),
      onmousedown: keepFocus,
      onclick: () => app.attempt(run),
    },
    look.icon && icon(look.icon),
    look.text,
  );
  app.onRedraw(() => {
    setAttribute(button, 'aria-pressed', isOn && String(Boolean(isOn())));
    setAttribute(button, 'disabled', isEnabled && !isEnabled());
  });
  return button;
}

/** Marks a button that a phone leaves out, having a menu or a tab for it. @param {HTMLElement} button */
export function roomy(button) {
  button.classList.add('roomy');
  return button;
}

/** @param {KeyboardEvent & { currentTarget: HTMLElement }} event */
function stepThroughItems(event) {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll('button')].filter(
    (item) => !item.disabled,
  );
  const at = items.indexOf(/** @type {HTMLButtonElement} */ (document.activeElement));
  items.at((at + by) % items.length)?.focus();
}

/**
 * A button that opens a menu. A right click in the pane around it does too.
 * @param {App} app
 * @param {string} label
 * @param {string[][]} sections of command names
 */
export function menuButton(app, label, sections) {
  const menu = h('div', {
    class: 'menu',
    popover: true,
    role: 'menu',
    'aria-label': label,
    onkeydown: stepThroughItems,
  });
  /** @param {string} name */
  const item = (name) => {
    const { label: text, keys = [], run, isEnabled } = app.commands[name];
    const onclick = () => {
      menu.hidePopover();
      app.attempt(run);
    };
    const props = { role: 'menuitem', disabled: isEnabled && !isEnabled(), onclick };
    return h(
      'button',
      props,
      text,
      keys[0] && h('kbd', { 'aria-hidden': 'true' }, keysText(keys[0])),
    );
  };
  /** @type {(x: number, y: number) => void} */
  const show = (x, y) => {
    menu.replaceChildren(
      ...sections.flatMap((names, i) => [...(i ? [h('hr')] : []), ...names.map(item)]),
    );
    menu.showPopover();
    const left = Math.min(x, innerWidth - menu.offsetWidth - MENU_MARGIN);
    const top = Math.min(y, innerHeight - menu.offsetHeight - MENU_MARGIN);
    menu.style.translate = `${Math.max(left, 0)}px ${Math.max(top, 0)}px`;
    menu.querySelector('button')?.focus();
  };
  const onclick = () => {
    const { left, bottom } = button.getBoundingClientRect();
    show(left, bottom + 2);
  };
  const button = h(
    'button',
    {
      class: 'bare',
      'aria-label': label,
      title: label,
      'aria-haspopup': 'menu',
      onmousedown: keepFocus,
      onclick,
    },
    icon('more'),
  );
  /** @param {MouseEvent} event */
  const onContextMenu = (event) => {
    event.preventDefault();
    // Where the menu comes with the press, its release would count as a click outside it.
    const showHere = () => setTimeout(show, 0, event.clientX, event.clientY);
    if (event.buttons) addEventListener('pointerup', showHere, { once: true });
    else showHere();
  };
  return { element: h('span', {}, button, menu), onContextMenu };
}
