// Guitars, basses, strings and ensembles.

import { damped, fm, held, pair, struck } from './operators.js';

/** @type {() => import('./index.js').VoiceRow[]} */
export const strings = () => [
  [
    'Nylon guitar',
    [24],
    fm(4, { amp: 37, rscale: 1, ...held(1, 11, 11, 10) }, { amp: 53, ...damped(12, 8) }),
  ],
  [
    'Steel guitar',
    [25],
    fm(5, { amp: 39, fscale: 3, rscale: 2, ...held(1, 12, 11, 10) }, { amp: 49, ...damped(12, 8) }),
  ],
  [
    'Jazz guitar',
    [26],
    fm(2, { amp: 33, fscale: 2, rscale: 1, ...held(0, 10, 12, 9) }, { amp: 47, ...damped(12, 7) }),
  ],
  [
    'Clean guitar',
    [27],
    fm(
      4,
      { amp: 38, fscale: 3, wave: 1, rscale: 1, ...held(0, 11, 13, 9) },
      { amp: 50, escale: 1, ...damped(13, 8) },
    ),
  ],
  [
    'Muted guitar',
    [28],
    fm(5, { amp: 40, rscale: 1, ...held(1, 9, 11, 8) }, { amp: 60, ...damped(9, 6) }),
  ],
  [
    'Overdriven guitar',
    [29],
    fm(
      5,
      { amp: 40, fscale: 3, wave: 1, ...held(1, 12, 14, 10) },
      { amp: 49, ...held(1, 12, 12, 7) },
    ),
  ],
  [
    'Distorted guitar',
    [30],
    fm(
      6,
      { amp: 43, fscale: 2, wave: 1, ...held(1, 12, 14, 10) },
      { amp: 48, ...held(1, 13, 13, 7) },
    ),
  ],
  [
    'Guitar harmonics',
    [31],
    pair(0, { amp: 47, fscale: 2, ...damped(11, 8) }, { amp: 47, ...damped(11, 8) }),
  ],
  [
    'Upright bass',
    [32],
    fm(2, { amp: 33, ...held(1, 9, 11, 9) }, { amp: 53, ...held(3, 11, 0, 7) }),
  ],
  ['Finger bass', [33], fm(4, { amp: 35, ...held(0, 10, 12, 9) }, { amp: 53, ...damped(12, 7) })],
  ['Picked bass', [34], fm(5, { amp: 43, ...held(0, 8, 12, 9) }, { amp: 54, ...damped(11, 7) })],
  [
    'Fretless bass',
    [35],
    fm(3, { amp: 32, ...held(9, 11, 13, 9) }, { amp: 53, fmod: 1, ...held(5, 12, 0, 7) }),
  ],
  [
    'Slap bass',
    [36, 37],
    fm(5, { amp: 42, fscale: 3, ...held(0, 8, 10, 9) }, { amp: 51, ...damped(11, 6) }),
  ],
  [
    'Synth bass',
    [38],
    fm(6, { amp: 38, ...held(0, 9, 11, 9) }, { amp: 54, ...held(0, 11, 13, 6) }),
  ],
  [
    'Square bass',
    [39],
    fm(5, { amp: 36, fscale: 2, ...held(0, 9, 12, 9) }, { amp: 49, ...held(0, 11, 13, 6) }),
  ],
  [
    'Violin',
    [40, 110],
    fm(
      7,
      { amp: 39, rscale: 1, fmod: 2, ...held(6, 10, 15, 11) },
      { amp: 55, fmod: 2, ...held(9, 10, 15, 8) },
    ),
  ],
  [
    'Viola',
    [41],
    fm(
      7,
      { amp: 37, rscale: 1, fmod: 1, ...held(7, 10, 15, 11) },
      { amp: 53, fmod: 1, ...held(9, 10, 15, 8) },
    ),
  ],
  [
    'Cello',
    [42],
    fm(
      7,
      { amp: 35, fmod: 2, ...held(7, 11, 14, 11) },
      { amp: 55, fmod: 2, ...held(9, 11, 14, 8) },
    ),
  ],
  [
    'Double bass',
    [43],
    fm(6, { amp: 35, ...held(7, 11, 14, 11) }, { amp: 57, fmod: 1, ...held(8, 11, 14, 8) }),
  ],
  [
    'Tremolo strings',
    [44],
    fm(
      7,
      { amp: 36, rscale: 1, amod: 2, ...held(5, 10, 15, 12) },
      { amp: 53, amod: 2, fmod: 1, ...held(8, 10, 15, 9) },
    ),
  ],
  ['Pizzicato', [45], fm(5, { amp: 35, rscale: 1, ...struck(9) }, { amp: 59, ...struck(9) })],
  [
    'Harp',
    [46],
    fm(3, { amp: 30, fscale: 2, rscale: 1, ...struck(10) }, { amp: 50, escale: 1, ...struck(12) }),
  ],
  ['Timpani', [47], fm(6, { amp: 41, ...struck(9) }, { amp: 56, ...struck(10) })],
  [
    'Strings',
    [48],
    fm(
      7,
      { amp: 36, rscale: 1, fmod: 1, ...held(5, 10, 15, 12) },
      { amp: 52, amod: 1, ...held(9, 10, 15, 9) },
    ),
  ],
  [
    'Slow strings',
    [49],
    fm(
      7,
      { amp: 35, rscale: 1, fmod: 1, ...held(8, 10, 15, 12) },
      { amp: 52, amod: 1, ...held(11, 10, 15, 10) },
    ),
  ],
  [
    'Synth strings',
    [50, 51],
    fm(7, { amp: 33, ...held(5, 10, 15, 12) }, { amp: 54, fmod: 2, ...held(10, 10, 15, 10) }),
  ],
  [
    'Choir',
    [52, 91],
    fm(
      4,
      { amp: 23, fscale: 3, rscale: 1, fmod: 2, ...held(8, 10, 15, 12) },
      { amp: 48, fmod: 2, ...held(10, 10, 15, 9) },
    ),
  ],
  [
    'Soft voice',
    [53, 54, 85],
    fm(
      2,
      { amp: 22, fscale: 2, rscale: 1, ...held(6, 10, 14, 11) },
      { amp: 47, fmod: 2, ...held(8, 10, 15, 9) },
    ),
  ],
  [
    'Orchestra hit',
    [55],
    fm(7, { amp: 39, fmod: 2, ...held(2, 11, 0, 11) }, { amp: 62, ...held(4, 10, 0, 9) }),
  ],
];
