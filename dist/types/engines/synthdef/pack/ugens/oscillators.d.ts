/** @type {Family} */
export const oscillators: Family;
import type { Family } from './index.js';
