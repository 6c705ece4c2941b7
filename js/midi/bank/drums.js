// The kit: General MIDI's keys 35 to 81, and those that General MIDI 2 adds around them.

import { damped, fm, held, noise, struck } from './operators.js';

/**
 * @import { Instrument } from '../../song/score.js'
 * @typedef {(amp: number, decay: number) => Instrument} Family
 */

/** The chip has no sweep of pitch, so a short, bright modulator stands for the beater. @type {Family} */
const kick = (amp, decay) => fm(3, { amp: 46, fscale: 2, ...struck(6) }, { amp, ...struck(decay) });
/** @type {Family} */
const tom = (amp, decay) => fm(7, { amp: 46, ...struck(7) }, { amp, ...struck(decay) });
/** @type {Family} */
const skin = (amp, decay) => fm(4, { amp: 36, fscale: 2, ...struck(5) }, { amp, ...struck(decay) });
/** @type {Family} */
const wood = (amp, decay) => fm(6, { amp: 42, fscale: 3, ...struck(4) }, { amp, ...struck(decay) });
/** @type {Family} */
const metal = (amp, decay) =>
  fm(1, { amp: 30, fscale: 4, fmod: 1, ...struck(decay + 1) }, { amp, ...struck(decay) });
/** @type {Family} */
const blip = (amp, decay) => fm(2, { amp: 50, fscale: 2, ...struck(6) }, { amp, ...struck(decay) });
/** @type {Family} */
const scrape = (amp, decay) =>
  fm(
    5,
    { amp: 52, fscale: 0, wave: 3, ...held(0, 8, 15, 15) },
    { amp, fscale: 10, ...held(7, decay, 0, decay) },
  );
/** @type {Family} */
const whistle = (amp, decay) =>
  fm(0, { amp: 12, ...struck(11) }, { amp, fmod: 2, ...held(7, decay, 0, decay) });

/** @type {(amp: number, attack: number, decay: number) => Instrument} */
const hiss = (amp, attack, decay) =>
  fm(7, noise(), { amp, fscale: 10, ...held(attack, decay, 0, decay) });

/**
 * A drum of the chip's rhythm mode.
 * @type {(drum: string, amp: number, envelope: import('./operators.js').Operator) => Instrument}
 */
const chip = (drum, amp, envelope) => ({
  ...fm(0, { amp, ...envelope }, { amp, ...envelope }),
  drum,
});

/** @type {() => [key: number, name: string, pitch: number, instrument: Instrument][]} */
export const drums = () => [
  [27, 'High Q', 72, blip(55, 7)],
  [28, 'Slap', 70, hiss(54, 0, 7)],
  [29, 'Scratch push', 50, scrape(46, 8)],
  [30, 'Scratch pull', 45, scrape(46, 8)],
  [31, 'Sticks', 88, wood(54, 6)],
  [32, 'Square click', 84, blip(53, 5)],
  [33, 'Metronome click', 79, wood(55, 6)],
  [34, 'Metronome bell', 91, metal(43, 9)],
  [35, 'Acoustic kick', 33, kick(60, 9)],
  [36, 'Kick', 36, kick(59, 9)],
  [37, 'Side stick', 72, wood(58, 6)],
  [38, 'Snare', 55, chip('snare', 58, struck(8))],
  [39, 'Clap', 62, hiss(53, 4, 8)],
  [40, 'Electric snare', 59, chip('snare', 58, struck(8))],
  [41, 'Low floor tom', 40, tom(55, 10)],
  [42, 'Closed hi-hat', 79, chip('hihat', 47, struck(7))],
  [43, 'High floor tom', 43, tom(55, 10)],
  [44, 'Pedal hi-hat', 76, chip('hihat', 45, held(5, 7, 0, 7))],
  [45, 'Low tom', 46, tom(55, 10)],
  [46, 'Open hi-hat', 79, chip('hihat', 41, damped(10, 6))],
  [47, 'Low-mid tom', 49, tom(59, 9)],
  [48, 'High-mid tom', 52, tom(59, 9)],
  [49, 'Crash cymbal', 81, hiss(43, 2, 11)],
  [50, 'High tom', 55, tom(58, 9)],
  [51, 'Ride cymbal', 77, chip('cymbal', 32, struck(11))],
  [52, 'Chinese cymbal', 64, chip('cymbal', 39, struck(11))],
  [53, 'Ride bell', 81, metal(41, 10)],
  [54, 'Tambourine', 86, chip('cymbal', 38, held(4, 9, 0, 9))],
  [55, 'Splash cymbal', 86, hiss(43, 2, 10)],
  [56, 'Cowbell', 73, metal(53, 8)],
  [57, 'Second crash cymbal', 76, hiss(43, 2, 11)],
  [58, 'Vibraslap', 38, scrape(39, 10)],
  [59, 'Second ride cymbal', 73, chip('cymbal', 34, struck(11))],
  [60, 'High bongo', 69, skin(54, 8)],
  [61, 'Low bongo', 64, skin(53, 8)],
  [62, 'Muted high conga', 62, skin(55, 7)],
  [63, 'Open high conga', 60, skin(52, 9)],
  [64, 'Low conga', 55, skin(52, 9)],
  [65, 'High timbale', 65, tom(52, 9)],
  [66, 'Low timbale', 60, tom(53, 9)],
  [67, 'High agogo', 81, metal(46, 9)],
  [68, 'Low agogo', 76, metal(46, 9)],
  [69, 'Cabasa', 84, hiss(43, 7, 7)],
  [70, 'Maracas', 88, hiss(47, 5, 6)],
  [71, 'Short whistle', 98, whistle(46, 8)],
  [72, 'Long whistle', 94, whistle(41, 10)],
  [73, 'Short guiro', 47, scrape(46, 7)],
  [74, 'Long guiro', 41, scrape(40, 9)],
  [75, 'Claves', 98, skin(53, 7)],
  [76, 'High wood block', 81, wood(54, 7)],
  [77, 'Low wood block', 76, wood(55, 7)],
  [78, 'Muted cuica', 74, whistle(49, 8)],
  [79, 'Open cuica', 62, whistle(47, 9)],
  [80, 'Muted triangle', 100, metal(44, 7)],
  [81, 'Open triangle', 100, metal(33, 11)],
  [82, 'Shaker', 81, hiss(42, 8, 7)],
  [83, 'Jingle bell', 93, chip('cymbal', 34, held(6, 10, 0, 10))],
  [84, 'Bell tree', 96, metal(33, 11)],
  [85, 'Castanets', 86, wood(53, 6)],
  [86, 'Muted surdo', 41, skin(56, 8)],
  [87, 'Open surdo', 38, skin(54, 10)],
];
