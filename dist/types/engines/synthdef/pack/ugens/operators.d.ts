/** @type {Family} */
export const operators: Family;
import type { Family } from './index.js';
