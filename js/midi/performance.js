// Plays a file's events through, to learn what sounds when.

import { decodeText } from '../base/text.js';
import { MAX_TITLE_LENGTH } from '../song/extras.js';
import { Channel, setPoint } from './channel.js';
import * as midi from './messages.js';

/**
 * @import { Curve, PlayedNote } from './channel.js'
 * @import { FileEvent, MidiFile } from './read-file.js'
 */

// Exclusive messages in hex, where `..` is a device's number.
const GM_OR_GS_RESET = /^(7e..090[13]|41..421240007f00)/;
const XG_RESET = /^43..4c00007e00/;
const GS_DRUM_PART = /^41..4212401(.)15(..)/;
const XG_DRUM_BANK = 127;

/** @param {ArrayLike<number>} data */
function textOf(data) {
  const printable = Uint8Array.from(data).filter((byte) => byte >= 32);
  return (decodeText(printable) ?? '').trim();
}

/** @param {string} text */
const shorten = (text) =>
  text
    .slice(0, MAX_TITLE_LENGTH)
    .replace(/[\ud800-\udbff]$/, '')
    .trimEnd();

export class Performance {
  /** In order of their start. @type {PlayedNote[]} */
  notes = [];
  /** Microseconds a beat. @type {Curve} */
  tempos = [{ tick: 0, value: midi.USUAL_TEMPO }];
  /** Beats a bar. One that is stated again starts a bar too. @type {Curve} */
  meters = [{ tick: 0, value: 4 }];
  /** By the file's track. @type {string[]} */
  names = [];
  title = '';
  author = '';
  /** @type {number | undefined} */
  loopTick;
  /** What a song has nothing for. @type {Set<string>} */
  leftOut = new Set();

  /** By port and channel. @type {Map<number, Channel>} */
  #channels = new Map();
  /** By the file's track. @type {number[]} */
  #ports = [];
  #isXg = false;
  #isKaraoke = false;

  /** @param {MidiFile} file */
  constructor({ tracks, beatTicks, heedsTempo }) {
    this.beatTicks = beatTicks;
    const events = tracks.flat().sort((a, b) => a.tick - b.tick);
    for (const event of events) {
      if (event.type < midi.EXCLUSIVE) this.#play(event);
      else if (event.type < midi.META) this.#exclusive(event);
      else if (heedsTempo || event.type !== midi.TEMPO) this.#meta(event);
    }
    // Some files put their last event hours after the music.
    const lastKey = events.findLast(({ type }) => type <= midi.KEY_DOWN)?.tick ?? 0;
    this.endTick = Math.min(events.at(-1)?.tick ?? 0, lastKey + 32 * beatTicks);
    for (const channel of this.#channels.values()) channel.finish(this.endTick);

    // The first track's name is the sequence's, unless it is one of several with notes.
    const first = events.length && tracks.find((track) => track.length)?.[0].track;
    if (tracks.length === 1 || !this.notes.some(({ track }) => track === first)) {
      this.title ||= this.names[first ?? 0] ?? '';
      this.names[first ?? 0] = '';
    }
  }

  /** @type {(track: number, number: number) => Channel} */
  #channel(track, number) {
    const key = (this.#ports[track] ?? 0) * 16 + number;
    const channel =
      this.#channels.get(key) ?? new Channel(number, this.beatTicks / 8, this.leftOut);
    this.#channels.set(key, channel);
    return channel;
  }

  /** @param {FileEvent} event */
  #play(event) {
    const { tick, type, data } = event;
    const channel = this.#channel(event.track, event.channel);
    if (type === midi.KEY_DOWN && data[1]) this.notes.push(channel.keyDown(event));
    else if (type <= midi.KEY_DOWN) channel.keyUp(event);
    else if (type === midi.BEND)
      channel.bend(tick, (data[0] + 128 * data[1]) / midi.BEND_CENTRE - 1);
    else if (type === midi.PROGRAM) {
      channel.program = data[0];
      if (this.#isXg && event.channel !== midi.DRUM_CHANNEL)
        channel.isDrum = channel.bank === XG_DRUM_BANK;
      if (channel.bank && !channel.isDrum) this.leftOut.add('variation banks');
    } else if (type !== midi.CONTROL) {
      if (data[type === midi.KEY_PRESSURE ? 1 : 0]) this.leftOut.add('aftertouch');
    } else if (data[0] === midi.LOOP_START) this.loopTick ??= tick;
    else channel.control(tick, data[0], data[1]);
  }

  /** @param {FileEvent} event */
  #exclusive({ data, track }) {
    const digits = Array.from({ length: 8 }, (_, i) => (256 + data[i]).toString(16).slice(1));
    const message = digits.join('');
    const [, part, map] = GS_DRUM_PART.exec(message) ?? [];
    if (part) {
      // Roland counts the usual drum channel first.
      const block = Number.parseInt(part, 16);
      const number = block > midi.DRUM_CHANNEL ? block : block ? block - 1 : midi.DRUM_CHANNEL;
      this.#channel(track, number).isDrum = map !== '00';
    } else if (XG_RESET.test(message)) this.#isXg = true;
    else if (!GM_OR_GS_RESET.test(message)) this.leftOut.add('system-exclusive messages');
  }

  /** @param {FileEvent} event */
  #meta({ tick, type, data, track }) {
    if (type === midi.TEMPO) {
      const value = data[0] * 65536 + data[1] * 256 + data[2];
      if (value && data.length >= 3) setPoint(this.tempos, tick, value);
      else this.leftOut.add('an impossible tempo');
    } else if (type === midi.TIME_SIGNATURE) {
      if (data[0] && data[1] <= 6) this.meters.push({ tick, value: (4 * data[0]) / 2 ** data[1] });
    } else if (type === midi.PORT) this.#ports[track] = data[0] ?? 0;
    else if (type === midi.TRACK_NAME) this.names[track] ||= shorten(textOf(data));
    else if (type === midi.COPYRIGHT) this.author ||= shorten(textOf(data));
    else if (type === midi.LYRIC) this.leftOut.add('lyrics');
    else if (type === midi.MARKER) this.#marker(tick, textOf(data));
    else if (type === midi.TEXT) this.#text(textOf(data));
  }

  /** @type {(tick: number, text: string) => void} */
  #marker(tick, text) {
    if (/^loop.?start$/i.test(text)) this.loopTick ??= tick;
    else this.leftOut.add('markers');
  }

  /** A karaoke file has its tags and its words in text events. @param {string} text */
  #text(text) {
    this.#isKaraoke ||= /^@[KLT]/.test(text);
    if (text.startsWith('@T')) this.title ||= shorten(text.slice(2).trim());
    else if (text && !text.startsWith('@'))
      this.leftOut.add(this.#isKaraoke ? 'lyrics' : 'comments');
  }
}
