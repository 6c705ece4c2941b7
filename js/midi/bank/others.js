// Folk instruments, percussion and sound effects.

import { damped, fm, held, noise, struck } from './operators.js';

/** @type {() => import('./index.js').VoiceRow[]} */
export const others = () => [
  [
    'Sitar',
    [104],
    fm(
      4,
      { amp: 40, fscale: 5, wave: 1, rscale: 1, ...held(7, 12, 0, 11) },
      { amp: 50, ...damped(11, 10) },
    ),
  ],
  [
    'Banjo',
    [105, 106],
    fm(
      4,
      { amp: 43, fscale: 3, wave: 1, rscale: 1, ...damped(10, 9) },
      { amp: 56, ...damped(9, 9) },
    ),
  ],
  [
    'Koto',
    [107],
    fm(3, { amp: 39, fscale: 3, rscale: 1, ...struck(10) }, { amp: 50, ...struck(11) }),
  ],
  [
    'Kalimba',
    [108],
    fm(0, { amp: 33, fscale: 6, ...struck(6) }, { amp: 58, escale: 1, ...struck(10) }),
  ],
  [
    'Bagpipe',
    [109, 111],
    fm(5, { amp: 38, fscale: 3, wave: 1, ...held(4, 8, 15, 9) }, { amp: 47, ...held(6, 8, 15, 6) }),
  ],
  ['Agogo', [113], fm(2, { amp: 32, fscale: 5, ...struck(8) }, { amp: 59, ...struck(8) })],
  [
    'Steel drum',
    [114],
    fm(1, { amp: 32, fscale: 2, wave: 1, ...held(6, 9, 0, 9) }, { amp: 52, ...held(3, 10, 0, 10) }),
  ],
  ['Wood block', [115], fm(4, { amp: 38, fscale: 4, ...struck(5) }, { amp: 60, ...struck(8) })],
  ['Taiko', [116, 117], fm(7, { amp: 48, ...struck(6) }, { amp: 57, ...struck(9) })],
  ['Synth drum', [118], fm(3, { amp: 45, ...struck(7) }, { amp: 57, ...struck(9) })],
  ['Reverse cymbal', [119], fm(7, noise(), { amp: 47, ...held(14, 5, 0, 6) })],
  [
    'Fret noise',
    [120],
    fm(7, { amp: 44, fscale: 5, ...held(5, 8, 0, 8) }, { amp: 60, ...held(7, 7, 0, 7) }),
  ],
  ['Breath', [121], fm(7, noise(), { amp: 52, ...held(8, 9, 0, 8) })],
  ['Seashore', [122, 126], fm(7, noise(), { amp: 46, amod: 1, ...held(12, 12, 12, 11) })],
  [
    'Bird',
    [123],
    fm(
      0,
      { amp: 24, fscale: 3, fmod: 2, ...held(8, 8, 0, 8) },
      { amp: 58, amod: 2, fmod: 2, ...held(7, 9, 0, 8) },
    ),
  ],
  [
    'Telephone',
    [124],
    fm(
      2,
      { amp: 32, fscale: 4, amod: 2, ...held(0, 8, 15, 9) },
      { amp: 49, amod: 2, ...held(1, 8, 15, 7) },
    ),
  ],
  ['Helicopter', [125], fm(7, noise(), { amp: 47, amod: 2, ...held(11, 10, 15, 10) })],
  ['Gunshot', [127], fm(7, noise(), { amp: 54, ...struck(9) })],
];
