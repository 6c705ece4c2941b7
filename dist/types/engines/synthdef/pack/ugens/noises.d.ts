/** @type {Family} */
export const noises: Family;
import type { Family } from './index.js';
