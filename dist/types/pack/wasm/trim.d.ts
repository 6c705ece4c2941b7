/**
 * @param {Module} module
 * @param {Coverage} coverage
 * @param {boolean} keepsExits whether a branch to the end of its own block stays. It seldom has to:
 *   only if it drops operands that were waiting for the code after it
 * @returns {Module}
 */
export function trim(module: Module, coverage: Coverage, keepsExits: boolean): Module;
import type { Module } from './module.js';
import type { Coverage } from './trace.js';
