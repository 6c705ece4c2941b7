/** @type {Family} */
export const buffers: Family;
import type { Family } from './index.js';
