// What a listener sees: the title, the author, Play, the picture, Loop and Edit.

import { EDIT } from '../../js/link/find.js';
import { clamp } from '../model/values.js';
import { loadAside, runLoadingTask } from '../platform/loading.js';
import { h, setAttribute, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { sentence } from '../widgets/words.js';
import { Seeker } from './seeker.js';
import { Transport } from './transport.js';

/**
 * @import { Source } from '../../js/index.js'
 * @import { Opened } from '../platform/loading-tasks.js'
 */

/** @param {Opened} opened */
function creditsOf({ piece, label }) {
  const { title, author = '' } = (piece.kind === 'song' && piece.song[2]) || {};
  return { title: title || `Untitled ${label}`, author };
}

export class ListeningView {
  #host;
  #title = h('div', { class: 'title', dir: 'auto' });
  #author = h('div', { class: 'author', dir: 'auto' });
  #problem = h('div', { class: 'problem', role: 'alert' });
  #time = h('span', { class: 'time' });
  #play = h('button', { class: 'play', onclick: () => this.toggle() }, icon('play'), icon('pause'));
  #loop = h('button', { onclick: () => this.#host.toggleAttribute('loop') }, icon('loop'), 'Loop');
  #edit = h('a', { hidden: true, rel: 'noopener', onclick: () => this.transport?.pause() }, 'Edit');
  #seeker = new Seeker(
    (seconds) => this.seek(seconds),
    () => this.redraw(),
  );
  /** What was asked for last, and what has come of it. @type {{ opened?: Opened }} */
  #request = {};
  /** @type {Transport | undefined} */
  transport;
  /** Settles once the piece is open, or has been refused. */
  ready = Promise.resolve();
  #frame = 0;

  element = h(
    'div',
    { class: 'player', role: 'group', 'aria-label': 'Player' },
    h(
      'div',
      { class: 'card' },
      this.#play,
      h('div', { class: 'credits' }, this.#title, this.#author, this.#problem),
      this.#seeker.element,
      h('div', { class: 'bar' }, this.#time, this.#loop, this.#edit),
    ),
  );

  /** @param {HTMLElement} host it has the attributes, and gets the events */
  constructor(host) {
    this.#host = host;
    this.redraw();
  }

  get duration() {
    return this.#request.opened?.seconds ?? 0;
  }

  /** @param {Source | null | undefined} source */
  open(source) {
    this.transport?.pause();
    this.transport = undefined;
    this.#request = {};
    this.#showCredits({ title: source ? 'Opening…' : 'No song', author: '' });
    this.#seeker.draw();
    this.#edit.hidden = true;
    this.redraw();
    this.ready = source ? this.#load(source) : Promise.resolve();
  }

  /** @param {Source} source */
  async #load(source) {
    const request = this.#request;
    try {
      const opened = await loadAside(source);
      const picture = await runLoadingTask('overview', opened);
      if (request !== this.#request) return;
      request.opened = opened;
      this.transport = new Transport(opened.piece, (news, error) => this.#tell(news, error));
      this.#showCredits(creditsOf(opened));
      this.#seeker.draw(picture);
      await this.showEdit();
      this.#tell('load', undefined, creditsOf(opened));
    } catch (error) {
      if (request !== this.#request) return;
      setText(this.#title, 'This cannot be played');
      this.#tell('error', /** @type {Error} */ (error));
    }
  }

  /** @param {{ title: string, author: string }} credits */
  #showCredits({ title, author }) {
    setText(this.#title, title);
    setText(this.#author, author);
    setText(this.#problem, '');
  }

  /** @type {(type: string, error?: Error, detail?: object) => void} */
  #tell(type, error, detail = error) {
    setText(this.#problem, sentence(error?.message ?? ''));
    this.redraw();
    this.#host.dispatchEvent(new CustomEvent(type, { detail }));
  }

  /** Edit is a link to the tracker that the host names, which must be a page and not a script. */
  async showEdit() {
    const request = this.#request;
    const tracker = this.#host.getAttribute('tracker');
    const { protocol, href } = h('a', { href: tracker ?? '' });
    const isOffered = tracker !== null && /^(https?|file):$/.test(protocol) && request.opened;
    const link = isOffered && (await runLoadingTask('link', isOffered.piece));
    if (request !== this.#request) return;
    const page = href.split('#')[0];
    this.#edit.hidden = !link;
    setAttribute(this.#edit, 'href', Boolean(link) && `${page}#${EDIT}${link}`);
    setAttribute(this.#edit, 'target', page !== location.href.split('#')[0] && '_blank');
  }

  async toggle() {
    if (this.transport?.isPlaying) this.transport.pause();
    else await this.transport?.play();
  }

  /** @param {number} seconds */
  seek(seconds) {
    this.transport?.seek(clamp(seconds, 0, this.duration) || 0);
    this.redraw();
  }

  redraw() {
    const { transport, duration } = this;
    const loops = this.#host.hasAttribute('loop');
    transport?.setLoops(loops);
    setAttribute(this.#loop, 'aria-pressed', String(loops));
    setAttribute(this.#play, 'disabled', !transport);
    setAttribute(this.#play, 'aria-label', transport?.isPlaying ? 'Pause' : 'Play');
    setText(this.#time, this.#seeker.show(Math.min(transport?.seconds ?? 0, duration), duration));
    cancelAnimationFrame(this.#frame);
    if (transport?.isPlaying) this.#frame = requestAnimationFrame(() => this.redraw());
  }
}
