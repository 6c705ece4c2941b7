import { checkNumber, wrongValue } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { DO_CONTROL, DO_RELEASE, DO_START } from './abi.js';

/**
 * One sounding voice of a SynthDef.
 * @typedef {object} Voice
 * @property {(controls: Record<string, number>) => void} set
 * @property {() => void} release sets its gate to 0
 *
 * @typedef {(command: number, target: number, value: number) => unknown} Send
 */

const LARGEST_FLOAT = 3.4e38;

/**
 * @param {Send} send
 * @param {number} index
 * @param {Record<string, number>} slots by the controls' names
 * @returns {Voice}
 */
function voiceAt(send, index, slots = {}) {
  return {
    set(controls) {
      for (const [name, value] of Object.entries(controls)) {
        if (!Object.hasOwn(slots, name)) {
          throw wrongValue(
            name,
            'the control',
            `one of: ${Object.keys(slots).join(', ')}`,
            'option',
          );
        }
        const number = checkNumber(value, name, -LARGEST_FLOAT, LARGEST_FLOAT, 'option');
        send(DO_CONTROL + slots[name], index, number);
      }
    },
    release() {
      send(DO_RELEASE, index, 0);
    },
  };
}

/**
 * Returns a function that starts voices. It takes their places in turn, so the oldest is cut off when
 * there are too many, and then no longer obeys its handle.
 * @param {Send} send
 * @param {Record<string, number> | undefined} slots
 * @param {number} count
 * @param {(index: number) => unknown} [isSounding] lets it pass over voices that still sound
 */
function voiceStarter(send, slots, count, isSounding) {
  /** @type {Voice[]} */
  const voices = [];
  let next = 0;
  /** @param {Record<string, number>} [controls] */
  return (controls = {}) => {
    voiceAt(() => {}, 0, slots).set(controls);
    for (let tries = 0; tries < count && isSounding?.(next); tries++) next = (next + 1) % count;
    const index = next;
    next = (next + 1) % count;
    const voice = voiceAt(
      (...message) => voices[index] === voice && send(...message),
      index,
      slots,
    );
    voices[index] = voice;
    send(DO_START, index, 0);
    voice.set(controls);
    return voice;
  };
}

/**
 * What can be done to a piece while it plays.
 * @param {Send} send
 * @param {import('./core.js').Job} job
 * @param {import('./options.js').Options} options
 * @param {(index: number) => unknown} [isSounding]
 * @returns {Voice & { start(controls?: Record<string, number>): Voice }}
 */
export function controlsFor(send, { controls }, { voices }, isSounding) {
  const refuse = () => {
    throw new KilotoneError('option', 'only a SynthDef with the option `voices` can start voices');
  };
  const start = controls && voices ? voiceStarter(send, controls, voices, isSounding) : refuse;
  return { ...voiceAt(send, 0, controls), start };
}
