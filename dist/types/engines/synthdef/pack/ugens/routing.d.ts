/** @type {Family} */
export const routing: Family;
import type { Family } from './index.js';
