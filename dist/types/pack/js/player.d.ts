/** @param {Plan} plan */
export function writePlayer(plan: Plan): string;
import type { Plan } from './plan.js';
