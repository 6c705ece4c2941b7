// The instruments of an imported song: from the user's bank where it has them, and else from ours.

import { DEFAULT_NOTE } from '../song/score.js';
import { bankDrums, bankVoices, kitOf } from './bank/index.js';
import { KEY_TO_NOTE } from './messages.js';

/**
 * @import { Instrument } from '../song/score.js'
 * @import { Part } from './parts.js'
 *
 * @typedef {ReturnType<typeof import('../engines/index.js').generalMidiVoices>} Bank
 */

const MOST_LISTED = 12;

/** @param {Set<number>} numbers */
function listed(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  const more = sorted.length - MOST_LISTED;
  return sorted.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export class Orchestra {
  #voices = bankVoices();
  #drums = new Map(bankDrums().map((drum) => [drum.key, drum]));
  #bank;
  /** What was asked for and is not in the user's bank, or in any. */
  #lacking = { programs: new Set(), drums: new Set(), anywhere: new Set() };

  /** About those of its voices that are used. @type {Set<string>} */
  #cautions = new Set();

  /** @param {Bank} [bank] */
  constructor(bank) {
    this.#bank = bank;
  }

  /** Ours do; another bank's drums may sound for as long as the key is down. @param {number} key */
  diesAway = (key) => !this.#bank?.drums[key];

  /** @param {Bank['programs'][number]} voice */
  #take(voice) {
    for (const warning of voice?.warnings ?? [])
      this.#cautions.add(`in the bank, a voice is not played as written: ${warning}`);
    return voice;
  }

  /** @param {number} program */
  #voice(program) {
    const theirs = this.#take(this.#bank?.programs[program]);
    if (this.#bank && !theirs) this.#lacking.programs.add(program);
    const [ours] = this.#voices.filter(({ programs }) => programs.includes(program));
    return { name: theirs?.name || ours.name, instrument: (theirs ?? ours).instrument };
  }

  /** @param {number} key */
  #drum(key) {
    const theirs = this.#take(this.#bank?.drums[key]);
    // Theirs have a fixed note.
    const drum = theirs ? { ...theirs, note: DEFAULT_NOTE } : this.#drums.get(key);
    if (!drum) this.#lacking.anywhere.add(key);
    else if (this.#bank && !theirs) this.#lacking.drums.add(key);
    return drum ? [{ ...drum, key }] : [];
  }

  /**
   * @param {Part} part
   * @returns {{ name: string, instrument: Instrument, instrumentOf(key: number): Instrument | undefined }}
   */
  cast({ isDrum, program, notes }) {
    if (!isDrum) {
      const voice = this.#voice(program);
      return { ...voice, instrumentOf: () => voice.instrument };
    }
    const keys = [...new Set(notes.map(({ key }) => key))];
    const members = keys.flatMap((key) => this.#drum(key));
    const kit = kitOf(members);
    // A key with no drum is silent, as in any player, and keeps its notes.
    const silent = { instrument: this.#voices[0].instrument, volume: 0 };
    for (const key of keys) kit.notes[key + KEY_TO_NOTE] ??= silent;
    const instrumentOf = (/** @type {number} */ key) =>
      members.find((drum) => drum.key === key)?.instrument;
    return { name: 'Drums', instrument: kit, instrumentOf };
  }

  /** What was silent for want of a drum. */
  get leftOut() {
    const { anywhere } = this.#lacking;
    return anywhere.size
      ? [`the sound of drum keys outside General MIDI (${listed(anywhere)})`]
      : [];
  }

  get warnings() {
    const { programs, drums } = this.#lacking;
    const lacking = [
      programs.size && `program ${listed(programs)}`,
      drums.size && `drum key ${listed(drums)}`,
    ].filter(Boolean);
    const stopgap = `the bank has nothing for ${lacking.join(', or for ')}, so kilotone's own is used`;
    return [...(lacking.length ? [stopgap] : []), ...this.#cautions];
  }
}
