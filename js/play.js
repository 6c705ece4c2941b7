// Web Audio, for every kind of piece.

import { runtime } from './core/full.js';
import { toAudioBuffer } from './player/buffer.js';
import { openPlayer } from './player/player.js';
import { jobFor, render } from './render.js';
import { controlsFor } from './voice.js';

/**
 * A player that streams through an AudioWorklet.
 * @param {BaseAudioContext} context
 * @param {import('./player/player.js').PlayerOptions} [options]
 */
export const createPlayer = (context, options) =>
  openPlayer({ runtime, jobFor, controlsFor }, context, options);

/**
 * Renders a whole piece into an AudioBuffer, at the context's rate.
 * @param {BaseAudioContext} context
 * @param {import('./load.js').Source} source
 * @param {import('./options.js').Options} [options]
 */
export const renderBuffer = async (context, source, options) =>
  toAudioBuffer(context, await render(source, { rate: context.sampleRate, ...options }));
