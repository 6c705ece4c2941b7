// Versions of the user's work, in a Storage. A draft is one spell of work on one song in one tab.
// Each version has a key of its own and only its tab rewrites it, so tabs cannot spoil each other's.

import { checkVersion } from '../../js/base/check.js';

/**
 * @typedef {Pick<Storage, 'length' | 'key' | 'getItem' | 'setItem' | 'removeItem'>} Store
 *
 * @typedef {{ draft: string, time: number }} Origin
 *
 * @typedef {object} Saved
 * @property {number} version of this format
 * @property {string} draft
 * @property {Origin} [origin] the version of another draft that this one carries on from
 * @property {number} time in milliseconds since 1970
 * @property {import('../../js/song/score.js').Song} song
 *
 * @typedef {Saved & { key: string }} Version
 */

// Version 2 holds a song of version 2. Any other is saved as version 1, which older builds read.
const FORMAT_VERSION = 2;
const PREFIX = 'kilotone-autosave:';

/** Saves that follow a version's first within this time replace it. */
export const VERSION_SPAN_MS = 60_000;
export const MOST_EARLIER_VERSIONS = 30;

/** The song of a version, to be given to `load`. @param {Version} version */
export function songIn({ version, song }) {
  checkVersion(version, 'the autosave', FORMAT_VERSION);
  return song;
}

export class Autosave {
  #store;
  /** @type {{ draft: string, key: string, since: number } | undefined} */
  #open;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
  }

  /** The newest first. @returns {Version[]} */
  list() {
    const keys = Array.from({ length: this.#store.length }, (_, i) => this.#store.key(i) ?? '');
    return keys
      .filter((key) => key.startsWith(PREFIX))
      .flatMap((key) => this.#read(key) ?? [])
      .sort((a, b) => b.time - a.time);
  }

  /** @type {(key: string) => Version | undefined} */
  #read(key) {
    try {
      const saved = JSON.parse(this.#store.getItem(key) ?? '');
      return Number.isFinite(saved.time) ? { ...saved, key } : undefined;
    } catch {
      return undefined;
    }
  }

  /** The versions that later work has overtaken, oldest last. Only the user removes the others. */
  #earlier() {
    const versions = this.list().filter(({ version }) => version <= FORMAT_VERSION);
    /** @type {(old: Version, later?: Origin) => boolean} */
    const reaches = (old, later) => later?.draft === old.draft && later.time >= old.time;
    return versions.filter((old) =>
      versions.some(
        (other) => other !== old && (reaches(old, other) || reaches(old, other.origin)),
      ),
    );
  }

  /**
   * Throws the store's error if there is no room even without the earlier versions.
   * @param {Omit<Saved, 'version'>} work
   */
  save(work) {
    const { draft, time } = work;
    const open = this.#open;
    const isOpen = open?.draft === draft && time - open.since < VERSION_SPAN_MS;
    const slot = isOpen ? open : { draft, key: `${PREFIX}${draft}:${time}`, since: time };
    const version = work.song[2]?.version ?? 1;
    this.#write(slot.key, JSON.stringify({ version, ...work }));
    this.#open = slot;
    if (!isOpen) for (const old of this.#earlier().slice(MOST_EARLIER_VERSIONS)) this.remove(old);
  }

  /** @type {(key: string, text: string) => void} */
  #write(key, text) {
    try {
      this.#store.setItem(key, text);
    } catch (error) {
      const oldest = this.#earlier().at(-1);
      if (!oldest) throw error;
      this.remove(oldest);
      this.#write(key, text);
    }
  }

  /** @param {Version} version */
  remove({ key }) {
    this.#store.removeItem(key);
  }
}
