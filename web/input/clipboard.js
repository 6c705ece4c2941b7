// The system's clipboard, so that notes and instruments move between tabs.

import { formatJson } from '../../js/base/json.js';
import { open } from '../dialogs/opening.js';
import { blockFromText, blockToText, copy, paste } from '../model/blocks.js';
import { writeClipboard } from '../platform/clipboard.js';

/** @import { App } from '../app.js' */

export class Clipboard {
  #app;
  /** A button cannot read the system's clipboard without asking, so it pastes these. */
  cells = '';
  instrument = '';

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
  }

  copyCells() {
    this.cells = blockToText(copy(this.#app.editor));
    this.#app.say('Copied.');
    return writeClipboard(this.cells);
  }

  copyInstrument() {
    this.instrument = formatJson(this.#app.editor.track.instrument);
    this.#app.say('Copied the instrument.');
    return writeClipboard(this.instrument);
  }

  /**
   * Cells go in at the cursor. Anything else is opened.
   * @param {string | File} content
   */
  paste(content) {
    const { editor } = this.#app;
    const block = typeof content === 'string' && blockFromText(content);
    if (block) return paste(editor, block);
    const isInstrument = content === this.instrument || this.#app.pane === 'instrument';
    const name = typeof content === 'string' ? 'the pasted text' : content.name;
    return open(this.#app, content, { name, prefersTrack: isInstrument });
  }
}
