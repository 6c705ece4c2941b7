/** @type {Family} */
export const delays: Family;
import type { Family } from './index.js';
