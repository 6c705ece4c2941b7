// A ZzFX effect's 21 values.

import { SHAPES, VALUES } from '../../../js/engines/zzfx/values.js';
import { group } from '../../widgets/form.js';

/** @import { Form, Range } from '../../widgets/form.js' */

const ICONS = /** @type {const} */ (['sine', 'triangle', 'saw', 'tangent', 'noise', 'square']);

/** What the narrow panel says, where it differs from the table. @type {Record<string, [label: string, hint: string]>} */
const CAPTIONS = {
  randomness: ['Random', 'How far a game varies the pitch each time that it plays the effect'],
  shapeCurve: ['Curve', 'Lower is brighter. Of a square, the width of the pulse'],
  frequency: ['Pitch', 'Of the root note, which is usually C-5'],
  slide: ['Slide', 'In 500 Hz a second'],
  deltaSlide: ['Bend', 'The slide grows by this each second'],
  pitchJump: ['Jump', 'Added to the pitch after the jump time, and after each repeat'],
  repeatTime: ['Repeat', 'Starts the slides again, and paces the tremolo'],
  modulation: ['Wobble', 'The rate of a wave that multiplies the pitch'],
  sustainVolume: ['Held level', 'After the decay'],
  delay: ['Echo', 'One, at half the level'],
  filter: ['Filter', 'Half the cutoff in Hz: a high-pass above 0, and a low-pass below'],
};

/** @param {Form} form */
export function zzfxControls(form) {
  // An instrument leaves out the values that are as usual.
  const full = form.viewed((values) => ({
    ...Object.fromEntries(VALUES.map(({ name, usual }) => [name, usual])),
    ...values,
  }));
  /** @param {string} names */
  const sliders = (names) =>
    names.split(' ').flatMap((wanted) =>
      VALUES.filter(({ name }) => name === wanted).map(
        ({ name, least, most, step, unit, label }) => {
          const [caption = label, hint] = CAPTIONS[name] ?? [];
          /** @type {Range} */
          const range = { min: least, max: most, step: unit === 's' ? 0.001 : step, hint };
          if (most > 1 || unit === 's') range.curve = 3;
          if (unit === 's' || unit === 'Hz') range.unit = { name: unit };
          return full.at(name).slider(caption, range);
        },
      ),
    );
  const shape = full.at('shape').choice(
    'Wave',
    SHAPES.map((label, i) => [i, label, ICONS[i]]),
  );
  const zzfxm = form.at('zzfxm');
  return [
    group('Wave', shape, sliders('volume shapeCurve noise bitCrush filter')),
    group('Envelope', undefined, sliders('attack decay sustain sustainVolume release')),
    group(
      'Pitch',
      undefined,
      sliders('frequency slide deltaSlide pitchJump pitchJumpTime modulation'),
    ),
    group(
      'Repeats',
      undefined,
      sliders('repeatTime tremolo delay randomness'),
      zzfxm.toggle('As ZzFXM plays it', (isOn) => zzfxm.set(isOn)),
    ),
  ];
}
