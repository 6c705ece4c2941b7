// Leads, pads and synthetic effects.

import { fm, held, pair } from './operators.js';

/** @type {() => import('./index.js').VoiceRow[]} */
export const synths = () => [
  [
    'Square lead',
    [80],
    fm(7, { amp: 30, fscale: 2, ...held(0, 8, 15, 10) }, { amp: 45, ...held(1, 8, 15, 6) }),
  ],
  ['Saw lead', [81], fm(7, { amp: 34, ...held(0, 8, 15, 10) }, { amp: 55, ...held(1, 8, 15, 6) })],
  [
    'Chiff lead',
    [83],
    fm(7, { amp: 46, ...held(0, 7, 10, 10) }, { amp: 50, ...held(3, 8, 15, 7) }),
  ],
  [
    'Charang',
    [84],
    fm(
      5,
      { amp: 38, fscale: 2, wave: 3, ...held(0, 11, 13, 10) },
      { amp: 50, fmod: 1, ...held(1, 11, 13, 7) },
    ),
  ],
  [
    'Fifths lead',
    [86],
    pair(3, { amp: 42, fscale: 3, ...held(1, 8, 15, 7) }, { amp: 46, ...held(1, 8, 15, 7) }),
  ],
  [
    'Bass and lead',
    [87],
    fm(6, { amp: 42, wave: 1, ...held(0, 10, 13, 10) }, { amp: 56, ...held(0, 10, 14, 6) }),
  ],
  [
    'Bell pad',
    [88, 100],
    fm(
      2,
      { amp: 30, fscale: 5, rscale: 1, ...held(0, 11, 9, 12) },
      { amp: 51, fmod: 1, ...held(4, 11, 13, 10) },
    ),
  ],
  [
    'Warm pad',
    [89, 94],
    fm(5, { amp: 27, fmod: 1, ...held(10, 10, 15, 12) }, { amp: 51, ...held(11, 10, 15, 10) }),
  ],
  [
    'Polysynth',
    [90],
    fm(7, { amp: 36, fmod: 1, ...held(2, 11, 12, 11) }, { amp: 53, ...held(3, 11, 14, 9) }),
  ],
  [
    'Bowed glass',
    [92],
    fm(
      0,
      { amp: 24, fscale: 4, amod: 1, ...held(12, 10, 15, 12) },
      { amp: 48, ...held(11, 10, 15, 10) },
    ),
  ],
  [
    'Metal pad',
    [93, 103],
    fm(
      3,
      { amp: 32, fscale: 5, rscale: 1, fmod: 2, ...held(11, 12, 13, 12) },
      { amp: 47, ...held(10, 10, 15, 10) },
    ),
  ],
  [
    'Sweep pad',
    [95, 97, 101],
    fm(6, { amp: 38, ...held(13, 13, 11, 12) }, { amp: 48, fmod: 1, ...held(10, 10, 15, 10) }),
  ],
  [
    'Rain',
    [96, 102],
    fm(
      1,
      { amp: 31, fscale: 6, amod: 2, ...held(0, 9, 9, 11) },
      { amp: 53, amod: 2, ...held(0, 11, 11, 11) },
    ),
  ],
  [
    'Atmosphere',
    [99],
    fm(
      5,
      { amp: 35, fscale: 2, rscale: 1, fmod: 1, ...held(0, 10, 10, 12) },
      { amp: 48, ...held(1, 11, 12, 10) },
    ),
  ],
];
