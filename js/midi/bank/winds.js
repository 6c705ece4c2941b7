// Brass, reeds and pipes.

import { fm, held } from './operators.js';

/** @type {() => import('./index.js').VoiceRow[]} */
export const winds = () => [
  [
    'Trumpet',
    [56],
    fm(6, { amp: 40, rscale: 1, ...held(8, 10, 14, 9) }, { amp: 56, ...held(7, 10, 14, 7) }),
  ],
  ['Trombone', [57], fm(6, { amp: 35, ...held(9, 10, 14, 9) }, { amp: 55, ...held(7, 10, 14, 7) })],
  ['Tuba', [58], fm(4, { amp: 34, ...held(8, 10, 14, 9) }, { amp: 56, ...held(7, 10, 14, 7) })],
  [
    'Muted trumpet',
    [59],
    fm(
      5,
      { amp: 38, fscale: 3, wave: 1, rscale: 1, ...held(7, 10, 14, 9) },
      { amp: 51, ...held(7, 10, 14, 7) },
    ),
  ],
  [
    'French horn',
    [60],
    fm(5, { amp: 33, rscale: 1, ...held(9, 10, 15, 10) }, { amp: 51, ...held(8, 10, 15, 8) }),
  ],
  [
    'Brass section',
    [61],
    fm(
      7,
      { amp: 39, rscale: 1, fmod: 1, ...held(8, 11, 14, 9) },
      { amp: 55, ...held(7, 10, 14, 8) },
    ),
  ],
  [
    'Synth brass',
    [62, 63],
    fm(7, { amp: 37, ...held(9, 11, 13, 10) }, { amp: 51, ...held(4, 10, 15, 8) }),
  ],
  [
    'Soprano sax',
    [64],
    fm(
      5,
      { amp: 36, wave: 1, rscale: 1, ...held(7, 10, 14, 9) },
      { amp: 50, fmod: 1, ...held(7, 10, 15, 7) },
    ),
  ],
  [
    'Alto sax',
    [65],
    fm(
      6,
      { amp: 42, wave: 1, rscale: 1, fmod: 1, ...held(7, 10, 14, 9) },
      { amp: 52, fmod: 1, ...held(7, 10, 15, 7) },
    ),
  ],
  [
    'Tenor sax',
    [66, 67],
    fm(
      6,
      { amp: 37, wave: 1, fmod: 1, ...held(7, 10, 14, 9) },
      { amp: 55, fmod: 1, ...held(7, 10, 14, 7) },
    ),
  ],
  [
    'Oboe',
    [68],
    fm(
      2,
      { amp: 37, fscale: 3, rscale: 1, ...held(6, 10, 14, 9) },
      { amp: 48, fmod: 1, ...held(7, 10, 15, 7) },
    ),
  ],
  [
    'English horn',
    [69],
    fm(
      3,
      { amp: 30, fscale: 3, rscale: 1, ...held(7, 10, 15, 9) },
      { amp: 48, fmod: 1, ...held(8, 10, 15, 7) },
    ),
  ],
  [
    'Bassoon',
    [70],
    fm(1, { amp: 33, fscale: 3, ...held(7, 10, 14, 9) }, { amp: 49, ...held(7, 10, 15, 7) }),
  ],
  [
    'Clarinet',
    [71],
    fm(
      5,
      { amp: 37, fscale: 2, rscale: 2, ...held(7, 10, 14, 9) },
      { amp: 46, ...held(8, 10, 15, 7) },
    ),
  ],
  [
    'Piccolo',
    [72],
    fm(3, { amp: 19, ...held(7, 9, 14, 9) }, { amp: 49, amod: 1, fmod: 1, ...held(8, 10, 15, 7) }),
  ],
  [
    'Flute',
    [73],
    fm(
      5,
      { amp: 29, rscale: 1, ...held(7, 9, 13, 9) },
      { amp: 49, amod: 1, fmod: 1, ...held(9, 10, 15, 7) },
    ),
  ],
  [
    'Recorder',
    [74],
    fm(2, { amp: 25, fscale: 2, ...held(4, 7, 12, 9) }, { amp: 46, ...held(7, 10, 15, 7) }),
  ],
  [
    'Pan flute',
    [75, 76, 82],
    fm(7, { amp: 47, fscale: 2, ...held(2, 7, 7, 9) }, { amp: 50, amod: 1, ...held(8, 10, 14, 8) }),
  ],
  [
    'Shakuhachi',
    [77],
    fm(7, { amp: 49, ...held(6, 8, 7, 9) }, { amp: 48, fmod: 2, ...held(9, 10, 15, 8) }),
  ],
  [
    'Whistle',
    [78, 79],
    fm(0, { amp: 8, ...held(6, 8, 15, 9) }, { amp: 48, fmod: 2, ...held(8, 10, 15, 7) }),
  ],
];
