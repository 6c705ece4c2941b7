// <kilotone-player>. See docs/listening.md.

import { ListeningView } from './view.js';

/** @import { Source } from '../../js/index.js' */

export const PLAYER_TAG = 'kilotone-player';

export function definePlayerElement() {
  if (customElements.get(PLAYER_TAG)) return;
  // Unlike a <style>, this needs no leave from a page's security policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(PLAYER_STYLE);

  class PlayerElement extends HTMLElement {
    static observedAttributes = ['song', 'loop', 'tracker'];

    #view = new ListeningView(this);
    /** @type {Source | null} */
    #song = null;

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: 'open' });
      shadow.adoptedStyleSheets = [sheet];
      shadow.append(this.#view.element);
    }

    connectedCallback() {
      // What a page has set before this script ran hides the setters.
      for (const [name, value] of Object.entries(this)) {
        if (!Object.hasOwn(PlayerElement.prototype, name)) continue;
        Reflect.deleteProperty(this, name);
        Reflect.set(this, name, value);
      }
    }

    disconnectedCallback() {
      this.pause();
    }

    /** @type {(name: string, before: string | null, value: string | null) => void} */
    attributeChangedCallback(name, before, value) {
      if (value === before) return;
      if (name === 'song') this.#open(value);
      else if (name === 'tracker') this.#view.showEdit();
      else this.#view.redraw();
    }

    /** @param {Source | null} source */
    #open(source) {
      this.#song = source;
      this.#view.open(source);
    }

    /** Anything that `load` takes. */
    get song() {
      return this.#song;
    }

    set song(source) {
      this.#open(source);
    }

    get loop() {
      return this.hasAttribute('loop');
    }

    set loop(loops) {
      this.toggleAttribute('loop', Boolean(loops));
    }

    get currentTime() {
      return this.#view.transport?.seconds ?? 0;
    }

    set currentTime(seconds) {
      this.#view.seek(seconds);
    }

    get duration() {
      return this.#view.duration;
    }

    get paused() {
      return !this.#view.transport?.isPlaying;
    }

    async play() {
      if (!this.#view.transport) await this.#view.ready;
      await this.#view.transport?.play();
    }

    pause() {
      this.#view.transport?.pause();
    }
  }
  customElements.define(PLAYER_TAG, PlayerElement);
}
