// OPL2 presets, in Retro's parameters.

/** @type {(attack: number, decay: number, sustain: number, release: number) => object} */
const held = (attack, decay, sustain, release) => ({ attack, decay, sustain, release });

/** It dies away by itself. @param {number} decay */
const struck = (decay) => ({ suse: 0, attack: 0, decay, sustain: 0, release: decay });

// About as loud as the other engines' presets.
const LEVEL = 57;

/** @type {(channel: object, ...operators: object[]) => object} */
const voice = (channel, ...operators) => ({
  engine: 'opl2',
  ...channel,
  operators: operators.map((operator) => ({ amp: LEVEL, ...operator })),
});

/** @type {(name: string, operator: object) => object} */
const drum = (name, operator) => voice({ drum: name }, operator, operator);

export const OPL2_PRESETS = {
  'FM piano': voice({ Feedback: 3 }, { amp: 41, rscale: 1, ...struck(12) }, struck(11)),
  'Slap bass': voice(
    { Feedback: 5 },
    { amp: 49, fscale: 0, ...struck(10) },
    { fscale: 0, ...held(0, 10, 12, 6) },
  ),
  Brass: voice(
    { Feedback: 6 },
    { amp: 40, ...held(8, 10, 14, 7) },
    { fmod: 1, ...held(7, 10, 14, 7) },
  ),
  Organ: voice(
    { Network: 0, Feedback: 2 },
    { amp: 49, fscale: 2, amod: 1, ...held(2, 8, 15, 5) },
    { amp: 53, fmod: 1, ...held(2, 8, 15, 5) },
  ),
  Strings: voice(
    { Feedback: 7 },
    { amp: 33, fmod: 2, ...held(6, 10, 15, 11) },
    { fmod: 2, ...held(11, 10, 15, 10) },
  ),
  Clarinet: voice({ Feedback: 4 }, { amp: 38, fscale: 2, ...held(7, 9, 14, 7) }, held(8, 9, 15, 7)),
  Vibraphone: voice({}, { amp: 34, fscale: 4, ...struck(10) }, { amod: 2, ...struck(11) }),
  Harpsichord: voice(
    { Feedback: 2 },
    { amp: 48, fscale: 3, wave: 3, ...struck(12) },
    { wave: 1, ...struck(10) },
  ),
  'FM kick': voice(
    { drum: 'bass' },
    { amp: 50, fscale: 0, ...struck(4) },
    { amp: 63, fscale: 0, ...struck(9) },
  ),
  'FM snare': drum('snare', struck(8)),
  'FM hi-hat': drum('hihat', { amp: 52, ...struck(6) }),
  'FM cymbal': drum('cymbal', { amp: 50, ...struck(10) }),
};
