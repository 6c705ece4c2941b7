/**
 * @param {Engines} engines
 * @param {Song} song
 * @param {import('../core/options.js').Options} options
 * @returns {import('../core/core.js').Job}
 */
export function scoreJob(engines: Engines, song: Song, options: import("../core/options.js").Options): import("../core/core.js").Job;
/**
 * One note of an instrument.
 * @param {Engines} engines
 * @param {Parameters<typeof noteJob>[0]} sound
 * @param {import('../core/options.js').Options} options
 */
export function soundJob(engines: Engines, sound: Parameters<typeof noteJob>[0], options: import("../core/options.js").Options): import("../core/core.js").Job;
import type { Engines } from './instruments.js';
import type { Song } from './score.js';
import { noteJob } from './image.js';
