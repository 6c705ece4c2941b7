// Pianos, tuned percussion and organs.

import { damped, fm, held, pair, struck } from './operators.js';

/** @type {() => import('./index.js').VoiceRow[]} */
export const keyboards = () => [
  [
    'Grand piano',
    [0],
    fm(4, { amp: 41, rscale: 2, ...held(1, 12, 12, 11) }, { amp: 54, escale: 1, ...damped(13, 9) }),
  ],
  [
    'Bright piano',
    [1],
    fm(5, { amp: 41, rscale: 2, ...held(1, 12, 12, 11) }, { amp: 54, escale: 1, ...damped(13, 9) }),
  ],
  [
    'Electric grand',
    [2],
    fm(
      3,
      { amp: 39, fscale: 3, rscale: 2, ...held(1, 11, 11, 10) },
      { amp: 50, escale: 1, ...damped(13, 9) },
    ),
  ],
  [
    'Honky-tonk',
    [3],
    fm(4, { amp: 43, rscale: 2, fmod: 1, ...held(1, 11, 13, 10) }, { amp: 53, ...damped(12, 8) }),
  ],
  [
    'Tine piano',
    [4],
    fm(2, { amp: 35, rscale: 1, ...held(0, 11, 12, 10) }, { amp: 53, amod: 1, ...damped(12, 8) }),
  ],
  [
    'Glass piano',
    [5],
    fm(0, { amp: 29, fscale: 11, rscale: 2, ...damped(11, 9) }, { amp: 49, ...damped(12, 9) }),
  ],
  [
    'Harpsichord',
    [6],
    fm(
      3,
      { amp: 43, fscale: 3, wave: 3, rscale: 1, ...held(0, 12, 12, 11) },
      { amp: 48, ...damped(12, 8) },
    ),
  ],
  [
    'Clavinet',
    [7],
    fm(5, { amp: 43, wave: 2, rscale: 1, ...held(0, 9, 13, 8) }, { amp: 54, ...damped(11, 6) }),
  ],
  [
    'Celesta',
    [8],
    fm(0, { amp: 26, fscale: 7, rscale: 1, ...struck(9) }, { amp: 51, ...damped(11, 10) }),
  ],
  [
    'Glockenspiel',
    [9, 98],
    pair(0, { amp: 45, fscale: 6, ...struck(9) }, { amp: 50, ...struck(11) }),
  ],
  [
    'Music box',
    [10],
    fm(1, { amp: 28, fscale: 9, rscale: 1, ...struck(10) }, { amp: 52, escale: 1, ...struck(12) }),
  ],
  [
    'Vibraphone',
    [11],
    fm(
      0,
      { amp: 28, fscale: 4, rscale: 1, ...struck(11) },
      { amp: 53, amod: 2, ...damped(12, 10) },
    ),
  ],
  [
    'Marimba',
    [12],
    fm(0, { amp: 34, fscale: 5, rscale: 1, ...struck(8) }, { amp: 53, ...struck(10) }),
  ],
  ['Xylophone', [13], fm(1, { amp: 35, fscale: 4, ...struck(7) }, { amp: 56, ...struck(9) })],
  [
    'Tubular bells',
    [14, 112],
    fm(0, { amp: 33, fscale: 7, rscale: 1, fmod: 1, ...struck(12) }, { amp: 49, ...struck(11) }),
  ],
  [
    'Dulcimer',
    [15],
    fm(4, { amp: 37, fscale: 3, rscale: 1, ...struck(11) }, { amp: 50, ...damped(11, 10) }),
  ],
  [
    'Drawbar organ',
    [16],
    pair(
      3,
      { amp: 43, fscale: 2, amod: 1, ...held(3, 8, 15, 6) },
      { amp: 46, ...held(3, 8, 15, 6) },
    ),
  ],
  [
    'Percussive organ',
    [17],
    pair(
      0,
      { amp: 48, fscale: 3, ...held(0, 9, 11, 6) },
      { amp: 47, fmod: 1, ...held(2, 8, 15, 6) },
    ),
  ],
  [
    'Rock organ',
    [18],
    fm(
      4,
      { amp: 31, fscale: 3, amod: 2, ...held(2, 8, 14, 8) },
      { amp: 48, fmod: 2, ...held(2, 8, 15, 6) },
    ),
  ],
  [
    'Church organ',
    [19],
    pair(4, { amp: 41, fscale: 4, ...held(8, 8, 15, 9) }, { amp: 45, ...held(8, 8, 15, 9) }),
  ],
  [
    'Reed organ',
    [20],
    fm(6, { amp: 31, fscale: 2, wave: 1, ...held(7, 8, 15, 9) }, { amp: 47, ...held(8, 8, 15, 7) }),
  ],
  [
    'Accordion',
    [21, 23],
    fm(
      6,
      { amp: 34, fscale: 3, rscale: 1, fmod: 1, ...held(6, 8, 15, 9) },
      { amp: 47, ...held(8, 8, 15, 7) },
    ),
  ],
  [
    'Harmonica',
    [22],
    fm(
      5,
      { amp: 37, fscale: 3, rscale: 1, ...held(8, 10, 14, 9) },
      { amp: 48, amod: 1, fmod: 1, ...held(8, 8, 15, 7) },
    ),
  ],
];
