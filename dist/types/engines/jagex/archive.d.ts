/**
 * @param {Uint8Array} bytes
 * @param {string} name of the file
 * @returns {Archive | undefined} nothing if it is something else
 */
export function readArchive(bytes: Uint8Array, name: string): Archive | undefined;
import type { Archive } from '../engine.js';
