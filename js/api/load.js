// From whatever people have to a checked piece.

import { isRecord, show, wrongValue } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { checkInCore } from '../core/full.js';
import { checkSong, ENGINES } from '../engines/index.js';
import { unwrapSound } from '../song/sound.js';
import { findPieces } from './find.js';
import { checkLoneInstrument } from './instrument.js';
import { kindOf } from './kinds.js';
import { bodyOf, explainRefusal, fileNameOf, isResponse } from './sources.js';

/**
 * @import { LoadOptions } from '../core/options.js'
 * @import { Archive, Draft, Entry, Piece } from '../engines/engine.js'
 */

/**
 * @typedef {string | URL | Uint8Array | ArrayBuffer | Blob | Response | Piece | readonly unknown[] | object} Settled
 * @typedef {Settled | PromiseLike<Settled>} Source
 */

/** @typedef {LoadOptions & { name?: string }} FileOptions `name` is the file's: a hint, and the start of error messages */

/** @typedef {{ number: number, name: string, entry: Entry }} Item */

const MOST_LISTED_NAMES = 20;
const LONGEST_LISTED_NAME = 40;

/** The pieces that have been checked. @type {WeakSet<object>} */
const loaded = new WeakSet();

/**
 * @param {Draft} draft
 * @returns {Piece}
 */
function checkDraft(draft) {
  const warnings = [...(draft.warnings ?? [])];
  if (draft.kind === 'song')
    return { kind: 'song', song: checkSong(draft.song, warnings), warnings };
  return draft.kind === 'instrument'
    ? checkLoneInstrument(draft, warnings)
    : { ...draft, warnings };
}

/**
 * Has the errors of some work start with a place.
 * @template T
 * @param {string} place
 * @param {() => Promise<T>} work
 */
async function placed(place, work) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof KilotoneError && place) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

/**
 * Gives the pieces names that all differ: one without goes by its number, which also tells namesakes
 * apart.
 * @param {Archive['entries']} entries
 * @param {string} file a lone piece is called after it
 * @returns {Item[]}
 */
function itemsOf(entries, file) {
  const stem = entries.length === 1 ? /([^/\\]*?)(\.\w+)?$/.exec(file.slice(-255))?.[1] : '';
  const given = new Set(entries.map((entry) => entry?.name));
  const taken = new Set();
  return entries.flatMap((entry, number) => {
    if (!entry) return [];
    let name = entry.name || stem || String(number);
    while (taken.has(name) || (name !== entry.name && given.has(name))) name += `-${number}`;
    taken.add(name);
    return { number, name, entry };
  });
}

/** As many as a message has room for. @param {Item[]} items */
function listed(items) {
  const shown = items
    .slice(0, MOST_LISTED_NAMES)
    .map(({ name }) => name.slice(0, LONGEST_LISTED_NAME));
  const more = items.length - shown.length;
  return shown.join(', ') + (more ? ` and ${more} more` : '');
}

/** The pieces of one source, which are read and checked as they are asked for. */
export class Contents {
  #archive;
  #file;

  /**
   * @param {Archive} archive
   * @param {string} file its name, or ''
   */
  constructor(archive, file) {
    this.#archive = archive;
    this.#file = file;
    this.items = itemsOf(archive.entries, file);
  }

  /** Whether the usual piece leaves nothing out. */
  get isWhole() {
    return this.items.length === 1 || Boolean(this.#archive.isWhole);
  }

  /** @type {(entry: Entry, name?: string) => Promise<Piece>} */
  #read(entry, name) {
    const place = [this.#file, this.items.length > 1 && name].filter(Boolean).join(': ');
    return placed(place, async () => {
      const piece = checkDraft(await entry.read());
      if (name !== undefined) piece.name = name;
      piece.warnings.push(...(await checkInCore(await kindOf(piece).job(piece, {}))));
      loaded.add(piece);
      return piece;
    });
  }

  /** @param {Piece} piece */
  #withFileWarnings(piece) {
    piece.warnings.unshift(...(this.#archive.warnings ?? []));
    return piece;
  }

  /** The piece that the source stands for, with a warning of any others. */
  async usual() {
    const { items } = this;
    const { usual = items[0].entry } = this.#archive;
    const piece = this.#withFileWarnings(await this.#read(usual));
    if (this.isWhole) return piece;
    const used = items.find(({ entry }) => entry === usual) ?? items[0];
    const others = listed(items.filter((item) => item !== used));
    const count = `it holds ${items.length} pieces`;
    piece.warnings.push(`${count}, and only ${listed([used])} is used; pick another of ${others}`);
    return piece;
  }

  /** @param {unknown} pick a name, or else a number */
  async pick(pick) {
    const text = String(pick);
    const item =
      this.items.find(({ name }) => name === text) ??
      this.items.find(({ number }) => String(number) === text);
    if (item) return this.#withFileWarnings(await this.#read(item.entry, item.name));
    const file = this.#file && `${this.#file}: `;
    throw new KilotoneError(
      'option',
      `${file}it has no piece ${show(pick)}; it has ${listed(this.items)}`,
    );
  }

  /** All that can be read, and warnings about the file and about those that cannot. */
  async all() {
    const pieces = [];
    const refusals = [];
    for (const { name, entry } of this.items) {
      try {
        pieces.push(await this.#read(entry, name));
      } catch (error) {
        if (!(error instanceof KilotoneError)) throw error;
        refusals.push(error);
      }
    }
    if (!pieces.length) throw refusals[0];
    const skip = this.#file && `${this.#file}: `;
    const warnings = [...(this.#archive.warnings ?? [])];
    for (const { message } of refusals) warnings.push(`left out ${message.slice(skip.length)}`);
    return { pieces: /** @type {(Piece & { name: string })[]} */ (pieces), warnings };
  }
}

/**
 * The sound effects that travel with a song are pieces too, after it.
 * @param {Archive} archive
 * @returns {Promise<Archive>}
 */
async function withSounds(archive) {
  const [only, ...others] = archive.entries;
  if (!only || others.length) return archive;
  const draft = await only.read();
  const { sounds } = Object(draft.kind === 'song' && draft.song[2]);
  const entries = Object.entries(isRecord(sounds) ? sounds : {}).map(([name, sound]) => ({
    name,
    /** @returns {Draft} */
    read: () => ({ ...unwrapSound(/** @type {any} */ (sound)), kind: 'instrument' }),
  }));
  const own = {
    name: only.name ?? (entries.length ? 'song' : undefined),
    read: () => draft,
  };
  return { warnings: archive.warnings, entries: [own, ...entries], isWhole: true };
}

/** @param {any} source */
const nameOfPiece = (source) =>
  source.kind && typeof source.name === 'string' ? source.name : undefined;

/**
 * @param {Source} given
 * @param {FileOptions} [options]
 */
export async function contentsOf(given, options = {}) {
  const source = await given;
  const file = String(options.name ?? fileNameOf(source));
  const names = ENGINES.map(({ name }) => name);
  if (options.as !== undefined && !names.includes(options.as))
    throw wrongValue(options.as, 'as', `one of ${names.join(', ')}`, 'option');
  return placed(file, async () => {
    const content = isResponse(source) ? await bodyOf(source) : source;
    const found = await findPieces(content, file, { ...options }).catch((error) => {
      throw explainRefusal(source, error);
    });
    const archive =
      'entries' in found ? found : { entries: [{ name: nameOfPiece(source), read: () => found }] };
    if (!archive.entries.some(Boolean)) throw new KilotoneError('empty', 'it holds no pieces');
    return new Contents(await withSounds(archive), file);
  });
}

/**
 * Reads and checks anything that kilotone plays. A piece that it has returned is returned as it is.
 * @param {Source} given text, a link, the bytes of a file, a Response, a song as an array or object, or
 *   a promise of one of those
 * @param {FileOptions} [options]
 * @returns {Promise<Piece>}
 */
export async function load(given, options = {}) {
  const source = await given;
  if (loaded.has(/** @type {object} */ (source))) return /** @type {Piece} */ (source);
  const contents = await contentsOf(source, options);
  return options.pick === undefined ? contents.usual() : contents.pick(options.pick);
}

/**
 * Reads every piece of a source, each with a `name`. One that is refused is left out, with a warning
 * on the first piece.
 * @param {Source} source
 * @param {Omit<FileOptions, 'pick'>} [options]
 */
export async function loadAll(source, options) {
  const { pieces, warnings } = await (await contentsOf(source, options)).all();
  pieces[0].warnings = [...warnings, ...pieces[0].warnings];
  return pieces;
}
