// The code of a ZzFX sound, as docs/zzfx.md describes it. A value that is 0 in all of a script's
// sounds takes its part of the code away.

import { byRank, choice, code, grouped, Locals, product, sum } from '../../../base/code.js';
import { SONG_RATE } from '../../../song/score.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Routine, Tools } from '../../generator.js'
 * @typedef {Record<string, Term>} Terms
 */

/** ZzFX's numbers, and one more for ZzFXM's noise, which wraps the phase before it is cubed. */
export const SHAPE = { sine: 0, triangle: 1, saw: 2, tangent: 3, cubed: 4, square: 5, wrapped: 6 };

// Where a wave leaps just on a frame, the last bit of the phase decides the sample. So the phase is
// in radians, and a steady pitch is rounded as ZzFX rounds it.
const TURN = 'turn';

// Past this, the filter is unstable.
const HIGHEST_FILTER = SONG_RATE / 4;

/** @param {number} seconds */
export const periodOf = (seconds) => Math.trunc(seconds * SONG_RATE);

/**
 * The product is exact, as its last bit may decide a frame, and is left unworked if that is shorter.
 * @param {Term} seconds
 */
function inFrames(seconds) {
  const frames = Number(seconds) * SONG_RATE;
  return String(frames).length < 9 && !Number.isNaN(frames) ? frames : product(seconds, SONG_RATE);
}

/** Declares the frames of each stage, and of the whole sound. @type {(terms: Terms, locals: Locals) => Terms} */
function lengthsOf(terms, locals) {
  const given = inFrames(terms.attack);
  const atLeast = typeof given === 'number' ? given || 9 : `${given} || 9`;
  const attack = locals.add('attackFrames', choice(terms.zzfxm, sum(given, 99), atLeast));
  const decay = inFrames(terms.decay);
  // The order of the sum decides the last frame.
  const decayEnd = decay ? locals.add('decayEnd', sum(attack, decay)) : attack;
  const sustain = inFrames(terms.sustain);
  const sustainEnd = sustain ? locals.add('sustainEnd', sum(decayEnd, sustain)) : decayEnd;
  const release = locals.add('releaseFrames', inFrames(terms.release));
  const delay = locals.add('delayFrames', inFrames(terms.delay));
  const whole = sum(sustainEnd, release, delay);
  const frames = locals.add('frames', typeof whole === 'number' ? whole | 0 : `${whole} | 0`);
  return { attack, decayEnd, sustainEnd, release, delay, frames };
}

/** @type {(terms: Terms, lengths: Terms) => Term} */
function envelopeOf({ sustainVolume }, { attack, decayEnd, sustainEnd, release, delay, frames }) {
  const end = delay ? code`${frames} - ${delay}` : frames;
  const share = code`(frame - ${attack}) / (${decayEnd} - ${attack})`;
  /** Each stage's end, and its level. @type {([Term, Term] | false)[]} */
  const all = [
    [attack, code`frame / ${attack}`],
    decayEnd !== attack && [
      decayEnd,
      sustainVolume === 1 ? 1 : code`1 + ${share} * ${grouped(sum(sustainVolume, -1))}`,
    ],
    sustainEnd !== decayEnd && [sustainEnd, sustainVolume],
    release !== 0 && [end, product(sustainVolume, code`(${end} - frame) / ${release}`)],
    delay !== 0 && [frames, 0],
  ];
  const stages = all.filter((stage) => stage !== false);
  const tests = stages.slice(0, -1).map(([until, level]) => code`frame < ${until} ? ${level} :`);
  return code`(${tests.join('')} ${stages[stages.length - 1][1]})`;
}

/** In hertz, at each frame. @type {(terms: Terms, period: Term, tools: Tools, locals: Locals) => Term} */
function pitchOf(terms, period, { valuesOf }, locals) {
  const { frequency, pitch, randomness, slide, deltaSlide, pitchJump } = terms;
  const start = product(
    frequency,
    pitch ? code`2 ** (${pitch} / 12)` : 1,
    randomness ? code`(1 + ${randomness} * (Math.random() * 2 - 1))` : 1,
  );
  const age = period ? code`(frame % ${period} + 1)` : '(frame + 1)';
  // A slide of 1 is 500 Hz a second.
  const slope = sum(slide, deltaSlide && code`${deltaSlide} * (${age} + 1) / 88200`);
  const slid = slope && code`${grouped(slope)} * ${age} / 88.2`;
  const steady = pitch || randomness ? locals.add('hertz', start) : start;
  if (!pitchJump) return sum(steady, slid);

  const first = locals.add('firstJump', code`${inFrames(terms.pitchJumpTime)} | 0 || 1`);
  const size = valuesOf('repeatTime').some((time) => time < 0) ? `Math.abs(${period})` : period;
  const jumps = period
    ? code`Math.ceil((frame + 1 - ${first}) / ${size} / Math.ceil(${first} / ${size}))`
    : code`(frame >= ${first})`;
  return sum(steady, slid, product(pitchJump, jumps));
}

/** Moves the phase on. @type {(terms: Terms, pitch: Term, tools: Tools, locals: Locals) => string} */
function advanceOf({ modulation, noise, zzfxm }, pitch, { rows }, locals) {
  // ZzFXM's modulation follows a phase of its own, which differs from the first only by its noise.
  const hasModulator = rows.some((row) => row.zzfxm && row.modulation && row.noise);
  /** @param {Term} clock */
  const cosine = (clock) => code`Math.cos(${modulation} * ${clock} * (${TURN} / ${SONG_RATE}))`;
  const rises = rows.filter((row) => row.zzfxm).map((row) => Number(row.modulation) > 0);
  const direction = choice(new Set(rises).size > 1 ? `${modulation} > 0` : Number(rises[0]), -1, 1);
  const inZzfxm = product(direction, cosine(hasModulator ? 'modulator' : 'phase'));
  const swing = modulation ? choice(zzfxm, inZzfxm, cosine('frame')) : 1;
  const speed = product(grouped(pitch), `(${TURN} / ${SONG_RATE})`, swing);

  /** The far digits of a number, from -1 to 1. @param {string} number */
  const scrambled = (number) => `((${number} + 1) * 1e9 % 2 - 1)`;
  /** @param {Term} random */
  const roughness = (random) => (noise ? code`(1 + ${noise} * ${random})` : 1);
  const rough = roughness(choice(zzfxm, scrambled('Math.sin(frame)'), 'Math.sin(frame ** 5)'));
  if (!hasModulator) return code`phase += ${product(speed, rough)};`;
  locals.declare('modulator = 0', 'speed');
  return code`speed = ${speed}; phase += speed * ${rough};
    modulator += speed * ${roughness(scrambled('Math.sin(frame) ** 2'))};`;
}

/** Leaves the wave in `sample`. @type {(terms: Terms, tools: Tools) => string} */
function waveOf({ shape, shapeCurve, zzfxm }, { rows, valuesOf }) {
  const turns = `phase / ${TURN}`;
  const waves = [
    'Math.sin(phase)',
    `1 - 4 * Math.abs(Math.round(${turns}) - ${turns})`,
    `1 + 2 * (Math.floor(${turns}) - ${turns})`,
    'Math.max(-1, Math.min(1, Math.tan(phase)))',
    'Math.sin(phase ** 3)',
    code`${turns} % 1 < ${shapeCurve} / 2 ? 1 : -1`,
    `Math.sin((phase % ${TURN}) ** 3)`,
  ];
  const wave = `sample = ${byRank(shape, valuesOf('shape'), waves)};`;
  if (rows.every((row) => row.shapeCurve === 1 || row.shape === SHAPE.square)) return wave;
  const isPositive = choice(zzfxm, 'sample > 0', 'sample >= 0');
  return code`${wave} sample = (${isPositive} ? 1 : -1) * Math.abs(sample) ** ${shapeCurve};`;
}

/** A state-variable filter that equals the Cookbook's biquad. At 0 it lets all through. @type {(filter: Term, tools: Tools, locals: Locals) => string} */
function filterOf(filter, { valuesOf }, locals) {
  locals.declare('low = 0', 'band = 0', 'high');
  locals.add('warp', code`Math.tan(Math.abs(${filter}) * (${TURN} / ${SONG_RATE}))`);
  const isLow = valuesOf('filter').map((value) => value < 0);
  const test = new Set(isLow).size > 1 ? `${filter} < 0` : Number(isLow[0]);
  return `high = (sample - low - band * (warp + .5)) / (1 + warp * (warp + .5));
    band += warp * high; low += warp * band;
    sample = ${choice(test, 'low', 'high')};
    low += warp * band; band += warp * high;`;
}

/** Whether its samples may leave the finite numbers. @param {any} values */
const isWild = ({ shapeCurve, delay, filter }) =>
  shapeCurve < 0 || delay < 0 || Math.abs(filter) >= HIGHEST_FILTER;

/** @type {Routine} */
export const routine = {
  key: 'zzfx',
  isImmediate: true,
  isPlain: true,
  write(terms, tools) {
    const { volume, repeatTime, tremolo, bitCrush, filter } = terms;
    const locals = new Locals(`${TURN} = Math.PI * 2`, 'phase = 0', 'sample = 0');
    const lengths = lengthsOf(terms, locals);
    const { frames, delay } = lengths;
    const period = locals.add(
      'period',
      typeof repeatTime === 'number' ? periodOf(repeatTime) : `${inFrames(repeatTime)} | 0 || 1e9`,
    );

    const trembling = tremolo
      ? code`(1 - ${tremolo} + ${tremolo} * Math.sin(frame * ${TURN} / ${period}))`
      : 1;
    const echo = code`frame > ${delay} && past[frame - ${delay} | 0] *
      Math.min(1, (${frames} - frame) / ${delay})`;
    const taken = code`${waveOf(terms, tools)}
      sample *= ${product(trembling, envelopeOf(terms, lengths))};
      ${delay !== 0 && code`${delay} && (sample = (sample + (${echo})) / 2);`}
      ${filter !== 0 && filterOf(filter, tools, locals)}
      ${tools.rows.some(isWild) && 'sample = Math.abs(sample) < 1e9 ? sample : 0;'}`;
    // The bit crush holds each sample that it takes.
    const held = bitCrush
      ? code`(frame + 1) % ${bitCrush} || (${taken.trim().slice(0, -1).replaceAll(';', ',')});`
      : taken;
    const advance = advanceOf(terms, pitchOf(terms, period, tools, locals), tools, locals);
    if (delay) locals.declare('past = []');
    const level =
      typeof volume === 'number' ? Number((volume * 0.3).toPrecision(5)) : `${volume} * .3`;
    return {
      setup: locals.write(),
      frames,
      step: `${held} ${advance}`,
      output: [product(delay ? '(past[frame] = sample)' : 'sample', level)],
      isExact: true,
    };
  },
};
