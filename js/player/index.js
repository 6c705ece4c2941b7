// Web Audio, for every kind of piece.

import { jobFor, render } from '../api/render.js';
import { controlsFor } from '../core/controls.js';
import { runtime } from '../core/full.js';
import { toAudioBuffer } from './buffer.js';
import { openPlayer } from './player.js';

/**
 * A player that streams through an AudioWorklet.
 * @param {BaseAudioContext} context
 * @param {import('./player.js').PlayerOptions} [options]
 */
export const createPlayer = (context, options) =>
  openPlayer({ runtime, jobFor, controlsFor }, context, options);

/**
 * Renders a whole piece into an AudioBuffer, at the context's rate.
 * @param {BaseAudioContext} context
 * @param {import('../api/load.js').Source} source
 * @param {import('../core/options.js').Options} [options]
 */
export const renderBuffer = async (context, source, options) =>
  toAudioBuffer(context, await render(source, { rate: context.sampleRate, ...options }));
