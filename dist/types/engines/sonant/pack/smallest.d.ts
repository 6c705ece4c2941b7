/**
 * @param {Features} features
 * @param {OwnScript} usual what is taken if nothing is smaller
 */
export function writeSmallest(features: Features, usual: OwnScript): Promise<OwnScript>;
import type { Features } from './features.js';
import type { OwnScript } from '../../engine.js';
