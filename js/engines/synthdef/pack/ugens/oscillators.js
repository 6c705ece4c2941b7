// Oscillators. Their steps are rounded as the core's are, since that error gathers.

/** @import { Family, Recipe } from './index.js' */

/** In radians, of a phase with 2^29 steps to a cycle. @param {string} hertz */
const angleStep = (hertz) => `whole(${hertz} * (2 ** 29 / rate)) * (PI / 2 ** 28)`;

/** Of a phase that covers so much in a cycle. @param {number} cycle */
const waveStep = (cycle) => `precise(float(hertz * float(${cycle} / rate)))`;

/** @type {(cycle: number, phase: string, wave: string) => Recipe} */
const plainWave = (cycle, phase, wave) => ({
  inputs: 'hertz | offset',
  // The initial sample takes the first step.
  start: `phase = ${phase}; base = phase + ${waveStep(cycle)}; ${wave}; first = result`,
  run: `phase = total(${waveStep(cycle)}) + base; ${wave}`,
});

// The width is taken up at the start of each cycle.
const NEXT_CYCLE = 'turns = phase >= 1; now = phase - turns; duty = turns ? wanted : duty';

// The mean of `count` harmonic cosines. When the count changes, the old and the new fade across a
// block, and a falling pitch waits for them.
const HARMONICS = `count = rate / 2 / hertz | 0; fewer = previous(count); before = previous(hertz);
  half = kept(total(${angleStep('(count != fewer && before > hertz ? before : hertz) / 2')}))`;

/** @type {(half: string, count: string) => string} */
const blip = (half, count) =>
  `(sin(${half}) ** 2 < 25e-8 ? 1 : (sin(${half} * (${count} * 2 + 1)) / sin(${half}) - 1) / (${count} * 2))`;
/** @param {string} half */
const blips = (half) => `mix(${blip(half, 'fewer')}, ${blip(half, 'count')}, frame % 64 / 64)`;

/** @type {Family} */
export const oscillators = {
  SinOsc: { inputs: 'hertz offset', run: `sin(total(${angleStep('hertz')}) + late(offset))` },
  FSinOsc: {
    inputs: '| hertz offset',
    start: `angle = hertz * 2 * PI / rate; first = sin(offset);
      y = precise(sin(offset - angle)); last = precise(sin(offset - angle * 2))`,
    run: 'before = last; last = y; y = last * precise(float(cos(hertz * 2 * PI / rate) * 2)) - before',
  },

  // The last term is a fit to the offset that the core has from scsynth's table of cosecants.
  Saw: {
    inputs: '| hertz',
    start: 'level = -.46; first = .54046',
    run: `${HARMONICS}; level = level * .999 + ${blips('half')} + .985 ** count * 9e-6`,
  },
  // Its width starts from 0.
  Pulse: {
    inputs: '| hertz width',
    start: 'first = 0',
    run: `${HARMONICS}; fall = kept(half + ramp(width) * min(frame / 64, 1) * PI);
      level = level * .999 + ${blips('half')} - ${blips('fall')}`,
  },

  LFSaw: plainWave(2, 'offset', 'wrap(phase, -1, 1)'),
  LFTri: plainWave(4, 'wrap(offset, 0, 4)', '1 - abs((phase + 1) % 4 - 2)'),
  LFPar: plainWave(4, 'offset', 'parabolas((phase + 1) % 4 - 1)'),
  LFCub: plainWave(2, 'offset + .5', 'x = 1 - abs(phase % 2 - 1); x * x * (6 - x * 4) - 1'),
  LFPulse: {
    inputs: 'hertz | offset wanted',
    start: 'phase = offset; duty = wanted',
    run: `${NEXT_CYCLE}; phase = now + ${waveStep(1)}; turns ? duty <= .5 : now < duty`,
  },
  VarSaw: {
    inputs: 'hertz | offset width',
    start: 'phase = offset; duty = clip(width, .001, .999); first = 0',
    run: `wanted = clip(width, .001, .999); ${NEXT_CYCLE}; phase = now + ${waveStep(1)};
      (now < duty ? now / duty : (1 - now) / (1 - duty)) * 2 - 1`,
  },
  Impulse: {
    inputs: 'hertz offset',
    start: 'phase = fraction(offset); phase += phase == 0 && hertz >= 0',
    run: `fixed(offset); step = ramp(${waveStep(1)}, 1); fires = step < 0 ? phase <= 0 : phase >= 1;
      phase = (fires ? phase % 1 + (step < 0) : phase) + step; fires`,
    peeks: true,
  },
  Vibrato: {
    inputs: 'hertz | speed depth delay onset speedSpread depthSpread offset trigger',
    start: `phase = fraction(offset) * 4 - 1; wait = max(delay * rate | 0, 0);
      growth = 1 / (max(onset * rate | 0, 0) + 1); draw = draws(3);
      step = speed * (1 + speedSpread * signedRandom(draw)) * 4 / rate;
      up = depth * (1 + depthSpread * signedRandom(draw + 1));
      down = depth * (1 + depthSpread * signedRandom(draw + 2))`,
    run: `fixed(trigger); turns = phase >= 3; now = phase - turns * 4; draw = draws(turns * 3);
      step = turns ? speed * (1 + speedSpread * signedRandom(draw)) * 4 / rate : step;
      up = turns ? depth * (1 + depthSpread * signedRandom(draw + 1)) : up;
      down = turns ? depth * (1 + depthSpread * signedRandom(draw + 2)) : down;
      age = tick + 2 - wait; phase = now + (age > 0) * step;
      hertz * (1 + clip(age * growth, 0, 1) * (now < 1 ? up : down) * parabolas(now))`,
  },
};
