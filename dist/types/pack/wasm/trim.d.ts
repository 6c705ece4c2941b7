/**
 * @param {Module} module
 * @param {Coverage} coverage
 * @returns {Module}
 */
export function trim(module: Module, coverage: Coverage): Module;
import type { Module } from './module.js';
import type { Coverage } from './trace.js';
