/** @type {Family} */
export const filters: Family;
import type { Family } from './index.js';
