// The line at the bottom: news, sizes and the autosave's state. Warnings appear above it.

import { trackName } from '../engines/presets.js';
import { keepFocus } from '../widgets/buttons.js';
import { h, setAttribute, setChildCount, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { byPointer } from '../widgets/screen.js';
import { counted } from '../widgets/words.js';
import { packedSize } from './packed-size.js';

/** @import { App } from '../app.js' */

const MESSAGE_MS = 6000;
const SAVE_STATES = { '': '', saving: 'Saving…', saved: 'Saved', failed: 'Not saved' };
/** @type {Partial<Record<App['pane'], string>>} */
const HINTS = {
  sequence: 'Type a pattern number. Enter edits the pattern. Space plays. ? shows all keys.',
  pattern:
    'Play notes on the two rows of keys. Space plays the song, Shift+Space the pattern. ? shows all keys.',
  roll: 'Click to draw a note. Drag it to move it, or its end to stretch it. A double or right click erases it.',
  cell: 'Enter goes back to the notes. A blank field sets nothing.',
  instrument: 'The keys play the instrument. Turn Write off to try it without writing notes.',
};
/** @type {typeof HINTS} */
const TOUCH_HINTS = {
  sequence: 'Tap a step, then − or + to choose its pattern.',
  pattern: 'Tap a row, then the piano, to write a note.',
  roll: 'Tap to draw a note, drag to move it, double-tap to erase it.',
  cell: 'Tap a note in Rows or Roll, and set it here.',
  instrument: 'Tap the piano to try the instrument.',
  sounds: 'Tap a sort of sound to make one. Mutate varies it.',
};

/** Reaches any track from any pane, where only one pane is in sight. @param {App} app */
function trackPicker(app) {
  const { editor } = app;
  const picker = h('select', {
    class: 'cramped',
    'aria-label': 'Current track',
    onchange: () => editor.go({ track: picker.selectedIndex }),
  });
  app.onRedraw(() => {
    const { tracks } = editor.song;
    setChildCount(picker, tracks.length, () => h('option'));
    for (const [i, option] of [...picker.options].entries())
      setText(option, `${i + 1} ${trackName(tracks[i])}`);
    if (picker.selectedIndex !== editor.place.track) picker.selectedIndex = editor.place.track;
  });
  return picker;
}

/** @param {App} app */
export function statusBar(app) {
  const { saver, playback } = app;
  const hints = byPointer(HINTS, TOUCH_HINTS);
  const [hint, link, saved] = [
    h('span', { class: 'hint' }),
    h('span'),
    h('span', { class: 'saved' }),
  ];
  const message = h('span', { role: 'status', class: 'message' });
  const warning = h('p', { role: 'alert' });
  const dismiss = h(
    'button',
    {
      class: 'bare',
      'aria-label': 'Dismiss',
      onmousedown: keepFocus,
      onclick: () => app.dismissWarning(),
    },
    icon('close'),
  );
  const toast = h('div', {}, warning, dismiss);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let fading;
  app.onRedraw(() => {
    const news = playback.isBlocked
      ? `The browser has paused the sound. ${byPointer('Click or press a key.', 'Tap anywhere.')}`
      : app.message;
    if (news !== message.textContent) {
      clearTimeout(fading);
      fading = setTimeout(() => app.say(''), MESSAGE_MS);
    }
    setText(message, news);
    setText(hint, news ? '' : (hints[app.pane] ?? ''));
    setText(warning, app.warning);
    setAttribute(toast, 'class', app.warning ? 'toast' : 'unseen');
    setAttribute(dismiss, 'hidden', !app.warning);
    setText(link, saver.linkLength ? `Link ${counted(saver.linkLength, 'character')}` : '');
    setText(saved, SAVE_STATES[saver.state]);
  });
  return h(
    'div',
    { class: 'status' },
    trackPicker(app),
    message,
    hint,
    packedSize(app),
    link,
    saved,
    toast,
  );
}
