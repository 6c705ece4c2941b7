// Keeps the song safe: in the autosave, and in the address.

import { Autosave } from '../model/autosave.js';
import { toArray } from '../model/song.js';
import { Background } from './background.js';
import { paced } from './pacing.js';

/**
 * @import { App } from '../app.js'
 * @import { Origin, Version } from '../model/autosave.js'
 * @import { Song } from '../model/song.js'
 */

// Safari throws after 100 changes of address in 30 seconds.
const DELAY_MS = 500;

/** @type {(state: unknown, url?: string) => void} */
function replaceEntry(state, url) {
  try {
    history.replaceState(state, '', url);
  } catch {
    // The autosave has the song, and the next edit tries again.
  }
}

const newDraft = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

/** A browser can refuse a page its storage. */
function openAutosave() {
  try {
    return new Autosave(localStorage);
  } catch {
    return undefined;
  }
}

export class Saver {
  #app;
  #autosave = openAutosave();
  #background = new Background();
  /**
   * The entry of the browser's history names it from the start. A change of the entry takes a while
   * to reach the browser, so a reload straight after the first edit could miss one made then.
   */
  #draft = newDraft();
  /** @type {Origin | undefined} */
  #origin;
  /** @type {Song | undefined} */
  #unsaved;
  #saveSoon = paced(async () => this.#save(), DELAY_MS);
  #writeAddressSoon = paced(() => this.#app.attempt(() => this.#writeAddress()), DELAY_MS);

  /** @type {'' | 'saving' | 'saved' | 'failed'} */
  state = '';
  /** The length of the latest link. */
  linkLength = 0;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    if (!history.state) replaceEntry({ draft: this.#draft });
    app.editor.subscribe((change) => {
      if (change === 'edit') this.#onEdit();
      if (change === 'open' || change === 'leave') this.startDraft();
    });
    addEventListener('pagehide', () => this.#save());
    document.addEventListener('visibilitychange', () => this.#save());
    addEventListener('beforeunload', (event) => {
      this.#save();
      if (this.state === 'failed') event.preventDefault();
    });
  }

  versions() {
    this.#save();
    return this.#autosave?.list() ?? [];
  }

  /** @param {Version} version */
  forget(version) {
    this.#autosave?.remove(version);
  }

  /** The work that this entry of the browser's history stands for. The address can lag behind it. */
  versionOfEntry() {
    const { state } = history;
    return this.versions().find(
      ({ draft, key, time }) =>
        draft === state?.draft || (key === state?.key && time === state.time),
    );
  }

  /**
   * The editor has a song that was opened, which is not saved until it is edited.
   * @param {Version} [version] the one that it came from
   */
  startDraft(version) {
    this.#save();
    this.#draft = newDraft();
    this.#origin = version && { draft: version.draft, time: version.time };
    this.state = version ? 'saved' : '';
    replaceEntry({ draft: this.#draft, key: version?.key, time: version?.time });
    this.#writeAddressSoon();
  }

  #onEdit() {
    if (this.state !== 'failed' && history.state?.draft !== this.#draft)
      replaceEntry({ draft: this.#draft });
    this.#unsaved = this.#app.editor.song;
    if (this.state !== 'failed') this.state = 'saving';
    this.#saveSoon();
    this.#writeAddressSoon();
  }

  #save() {
    if (!this.#unsaved) return;
    const work = { draft: this.#draft, origin: this.#origin, time: Date.now() };
    const song = toArray(this.#unsaved);
    this.#unsaved = undefined;
    try {
      if (!this.#autosave) throw new Error('no storage');
      this.#autosave.save({ ...work, song });
      this.state = 'saved';
    } catch {
      const advice = 'Export the song, or remove old versions under Open.';
      if (this.state !== 'failed')
        this.#app.warn(`The browser's storage is full or off. ${advice}`);
      this.state = 'failed';
      // The address now has newer work than the autosave, so a reload must go by the address.
      if (history.state) replaceEntry(null);
    }
    this.#app.redraw();
  }

  /** The address of this page with the song as it is now. */
  async link() {
    const fragment = await this.#background.run('link', toArray(this.#app.editor.song));
    return `${location.href.split('#')[0]}#${fragment}`;
  }

  async #writeAddress() {
    const { song } = this.#app.editor;
    const link = await this.link();
    // An entry with a state comes back to the editor, where a bare link might open the listening page.
    if (song === this.#app.editor.song) replaceEntry(history.state ?? {}, link);
    this.linkLength = link.length;
    this.#app.redraw();
  }
}
