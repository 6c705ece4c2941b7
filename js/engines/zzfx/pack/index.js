// ZzFX in a packed script: an effect by itself, and the notes of a track.

import { rootOf, valuesOf, zzfxFrames } from '../instrument.js';
import { periodOf, routine, SHAPE } from './routine.js';

/**
 * @import { Generator, Use } from '../../generator.js'
 * @import { Zzfx } from '../instrument.js'
 */

const FADE_FRAMES = 1024;

// ZzFXM takes a 99th off the volume after each of a note's last 98 frames.
const [ZZFXM_FADE_FRAMES, ZZFXM_FADE_STEPS] = [98, 99];

/** @type {(shape: number, zzfxm: boolean) => number} */
function shapeOf(shape, zzfxm) {
  if (shape < 0) return SHAPE.triangle;
  return zzfxm && shape > SHAPE.tangent ? SHAPE.wrapped : Math.min(Math.ceil(shape), SHAPE.square);
}

/**
 * The values stay in ZzFX's units, in which people write short numbers.
 * @param {Zzfx} instrument
 * @param {Record<string, number>} own values that replace the instrument's
 * @returns {Use}
 */
function useOf(instrument, own) {
  const given = valuesOf(instrument);
  const zzfxm = Boolean(instrument.zzfxm);
  const { slide, deltaSlide, pitchJump, noise, shapeCurve } = given;
  const frames = zzfxFrames(instrument);
  const tremolo = periodOf(given.repeatTime) ? given.tremolo : 0;
  const repeats = periodOf(given.repeatTime) && (slide || deltaSlide || pitchJump || tremolo);
  const crush = Math.trunc(Math.abs(given.bitCrush * 100));
  const values = {
    ...given,
    shape: shapeOf(given.shape, zzfxm),
    pitchJumpTime: pitchJump ? Math.max(given.pitchJumpTime, 0) : undefined,
    repeatTime: repeats ? given.repeatTime : 0,
    bitCrush: crush > 1 ? crush : 0,
    tremolo,
    filter: zzfxm ? 0 : given.filter,
    zzfxm: Number(zzfxm),
    randomness: 0,
    pitch: 0,
    ...own,
  };
  const cost = 60 + (shapeCurve === 1 ? 0 : 40) + (noise || values.shape === SHAPE.cubed ? 200 : 0);
  return { routine, values, frames, cost };
}

/** @type {Generator} */
export const zzfxGenerator = {
  name: 'zzfx',

  piece({ instrument, note }, { options }) {
    const { frequency, randomness } = valuesOf(instrument, options.note ?? note);
    return useOf(instrument, { frequency, randomness: options.vary ? randomness : 0 });
  },

  part: (instrument, { tuningRatio }) => ({
    play({ pitch, tuning, held, off, changed }) {
      const now = { ...instrument, ...changed };
      const frequency = valuesOf(now).frequency * tuningRatio;
      const use = useOf(now, { frequency, pitch: Math.round(pitch - tuning) - rootOf(now) });
      if (!now.zzfxm) return { ...use, cut: [off, FADE_FRAMES] };
      return { ...use, cut: [held - ZZFXM_FADE_FRAMES, ZZFXM_FADE_STEPS], isMonophonic: true };
    },
  }),
};
