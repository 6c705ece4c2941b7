// Web Audio, for every kind of piece.

import { load } from '../api/load.js';
import { jobFor, render } from '../api/render.js';
import { wrongValue } from '../base/check.js';
import { controlsFor } from '../core/controls.js';
import { runtime } from '../core/full.js';
import { toAudioBuffer } from './buffer.js';
import { openPlayer } from './player.js';

/**
 * A source can also be the name of one of the music's sounds.
 * @type {import('./cue.js').Library<unknown>['jobFor']}
 */
async function jobToPlay(source, options, sounds = {}) {
  const isText = typeof source === 'string';
  const names = Object.keys(sounds);
  const piece = await load(
    isText && names.includes(source) ? sounds[source] : source,
    options,
  ).catch((error) => {
    if (!isText || !names.length || error.code !== 'unknown-format') throw error;
    throw wrongValue(source, 'the sound', `a piece, or one of: ${names.join(', ')}`, error.code);
  });
  const extras = piece.kind === 'song' ? piece.song[2] : undefined;
  return { ...(await jobFor(piece, options)), sounds: Object(extras).sounds };
}

/**
 * A player that streams through an AudioWorklet.
 * @param {BaseAudioContext} context
 * @param {import('./player.js').PlayerOptions} [options]
 */
export const createPlayer = (context, options) =>
  openPlayer({ runtime, jobFor: jobToPlay, controlsFor }, context, options);

/**
 * Renders a whole piece into an AudioBuffer, at the context's rate.
 * @param {BaseAudioContext} context
 * @param {import('../api/load.js').Source} source
 * @param {import('../core/options.js').Options} [options]
 */
export const renderBuffer = async (context, source, options) =>
  toAudioBuffer(context, await render(source, { rate: context.sampleRate, ...options }));
