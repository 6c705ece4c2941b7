// All that reads or writes files: the engines, and the formats that are played by another's sound.

import { ENGINES } from '../engines/index.js';
import { midi } from '../midi/index.js';

/** In the order in which they are asked whether a file is theirs. */
export const FORMATS = [midi, ...ENGINES];
