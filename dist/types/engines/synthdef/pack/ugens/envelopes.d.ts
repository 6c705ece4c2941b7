/** @import { Family, Recipe, Unit } from './index.js' */
/** The level at a share of a stage. The shapes are numbered as in wasm/synthdef/ugens/curves.h. */
export const CURVE: string[];
/** @type {Family} */
export const envelopes: Family;
import type { Family } from './index.js';
