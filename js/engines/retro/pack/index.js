// A Retro script is packed as the log that it compiles to, and shares the chip with other logs.

import { logUse } from '../../opl2/pack/log.js';

/** @type {import('../../generator.js').Generator} */
export const retroGenerator = { name: 'retro', piece: logUse };
