/**
 * @param {unknown} source
 * @param {string} name of its file, or ''
 * @param {LoadOptions} options
 * @returns {Promise<Draft | Archive>}
 */
export function findPieces(source: unknown, name: string, options: LoadOptions): Promise<Draft | Archive>;
import type { LoadOptions } from '../core/options.js';
import type { Draft } from '../engines/engine.js';
import type { Archive } from '../engines/engine.js';
