// Writes the player's three inner loops: they make a note, add it to its track, and mix the track
// into the output. Each starts at the song's frame `start`.
//
// A phase counts 16,384 to a cycle. `sonantWaves` has the four waveforms side by side at each of Sonant's
// 4,096 steps, so one mask turns a phase into an index.
//
// No branch holds arithmetic, because V8 throws its compiled code away when it first takes one.

import { choice, code, grouped, product, sum } from '../../../base/code.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Features } from './features.js'
 *
 * @typedef {Pick<Features, 'terms' | 'valuesOf' | 'isSequenced' | 'hasUnstableFilter'>} NoteFeatures
 */

// In the player, a full-scale oscillator is 255. No stable filter comes near this level.
const RUNAWAY_LEVEL = 8000;
export const SHORTEST_FADE_FRAMES = 128;

// A note shares its noise with none of the three before it.
export const NOISE_TAKES = 4;

/** The outputs of the filter, by their bits in the setting. */
const FILTER_OUTPUTS = { high: 1, low: 2, band: 4 };

const OTHER_WAVEFORMS = [
  'frame > 2048 ? -1 : 1',
  'frame / 4096 - .5',
  'frame > 2048 ? 3 - frame / 1024 : frame / 1024 - 1',
];

/** @type {(phase: Term, form?: Term) => string} */
export const wave = (phase, form = 0) =>
  code`sonantWaves[${phase} & 16380 ${form !== 0 && code`| ${form}`}]`;

/** @param {(string | false | undefined)[]} parts */
const list = (...parts) => parts.filter(Boolean).join();

/** The four waveforms at step `frame`; 0 for those that are not used. @param {NoteFeatures} features */
export function waveformsOf({ terms, valuesOf }) {
  // An error in the pitch adds up over a note, so an LFO there needs Sonant's own 2 pi.
  const sine = `Math.sin(frame ${terms.lfoOnPitch ? '/ 4096 * 6.283184' : '/ 651.9'})`;
  const used = [0, ...['wave1', 'wave2', 'lfoWave'].flatMap(valuesOf)];
  return [sine, ...OTHER_WAVEFORMS].map((formula, form) => (used.includes(form) ? formula : 0));
}

/** @param {Features} features */
export const fillWaves = (features) =>
  `for (let frame = 0; frame < 4096; frame++) sonantWaves.push(${waveformsOf(features)});`;

/** @param {NoteFeatures} features */
function envelopeAtFrame({ terms: { attack, release, noteFrames }, valuesOf }) {
  // 0 / 0 is not a number.
  const frame = valuesOf('attack').includes(0) ? '(frame + 1e-9)' : 'frame';
  return `Math.min(${list(
    '1',
    attack !== 0 && code`${frame} / ${attack}`,
    release !== 0 && code`(${noteFrames} - frame) / ${release}`,
  )})`;
}

/**
 * @param {NoteFeatures} features
 * @param {number} n 1 or 2
 */
function oscillator({ terms }, n) {
  const semitones = sum(terms.note, terms[`pitch${n}`]);
  const scale = sum(product(terms[`detune${n}`], 0.0512), 64);
  const bends = terms[`bends${n}`];
  const bend = bends ? code`${choice(bends, 'envelope', 1)} ** 2` : 1;
  const [lfoOnPitch, addsLfo] = n === 1 ? [terms.lfoOnPitch, terms.addsLfo] : [0, 0];
  const factor = choice(addsLfo, 1, choice(lfoOnPitch, 'lfo', 1));
  const move = addsLfo
    ? product(grouped(sum(product('step1', factor), product(addsLfo, 'lfo', 16384))), bend)
    : product(`step${n}`, bend, factor);
  return {
    variables: code`phase${n} = 0, step${n} = 1.059463094 ** ${grouped(semitones)} * ${grouped(scale)}`,
    level: product(wave(code`(phase${n} += ${move})`, terms[`wave${n}`]), terms[`volume${n}`]),
  };
}

/** What comes out of the filter. @param {Term[]} used the values of its setting */
export function filterOutput(used) {
  const settings = used.map(Number);
  const outputs = Object.entries(FILTER_OUTPUTS).map(([name, bit]) => {
    const users = settings.filter((setting) => setting & bit).length;
    return users && (users === settings.length ? name : choice(`filter & ${bit}`, name, 0));
  });
  return sum(...outputs);
}

/** @type {(name: string, change: string, isUnstable: boolean) => string} */
export const integration = (name, change, isUnstable) =>
  isUnstable
    ? code`${name} = Math.max(-${RUNAWAY_LEVEL}, Math.min(${RUNAWAY_LEVEL}, ${name} + ${change}))`
    : `${name} += ${change}`;

/**
 * The steps of the filter, and what comes out of it.
 * @param {NoteFeatures} features
 */
function filter({ terms: { cutoff, lfoOnCutoff, resonance }, valuesOf, hasUnstableFilter }) {
  // 88,200 Hz is a cycle of the sine.
  const phase = code`${product(cutoff, choice(lfoOnCutoff, 'lfo', 1))} / 5.3833`;
  const steps = list(
    `lfo = ${wave(phase)} * 1.5`,
    integration('low', 'lfo * band', hasUnstableFilter),
    code`high = ${resonance !== 255 && code`${resonance} / 255 *`} (sample - band) - low`,
    integration('band', 'lfo * high', hasUnstableFilter),
  );
  return { steps, output: filterOutput(valuesOf('filter')) };
}

/**
 * Fills `samples` with a note, from its end to its start as Sonant does.
 * @param {NoteFeatures} features
 */
export function noteLoop(features) {
  const { terms, isSequenced } = features;
  const { noise, lfoAmount, lfoSpeed, lfoWave, rowFrames, noteFrames } = terms;
  const oscillators = [1, 2].filter((n) => terms[`volume${n}`]).map((n) => oscillator(features, n));
  const filtering = terms.filter ? filter(features) : undefined;
  const hasLfo = Boolean(terms.lfoOnPitch || terms.lfoOnCutoff);
  const lfoWaveAtFrame = wave(product(grouped(sum(terms.start, 'frame')), 'sweep'), lfoWave);
  const source = sum(
    ...oscillators.map(({ level }) => level),
    product('(random = Math.imul(random, 69069) + 1) / 2 ** 31', noise, 'envelope'),
  );
  const variables = list(
    'sample, envelope',
    (hasLfo || filtering) && 'lfo',
    filtering && 'high, low = 0, band = 0',
    ...oscillators.map(({ variables }) => variables),
    noise !== 0 && !isSequenced && 'random = 1',
    lfoAmount !== 0 && code`sweep = ${lfoSpeed} / ${rowFrames} * 64`,
    code`frame = ${noteFrames}`,
  );
  const steps = list(
    `envelope = ${envelopeAtFrame(features)}`,
    hasLfo && code`lfo = ${sum(lfoAmount && code`${lfoWaveAtFrame} * ${lfoAmount} / 512`, 0.5)}`,
    code`sample = (${source}) * envelope`,
    filtering?.steps,
    code`${isSequenced ? 'samples' : 'mono'}[frame] = ${filtering?.output ?? 'sample'}`,
  );
  return `for (let ${variables}; frame--; ) ${steps};`;
}

/**
 * Adds `samples` to `mono`. With note-offs, the note fades once it has been `held`.
 * @param {Features} features
 */
export function addLoop({ terms: { noteFrames, release }, hasNoteOffs, isStreamed }) {
  const fadeFrames = code`Math.max(${SHORTEST_FADE_FRAMES}, ${release})`;
  const fade = hasNoteOffs && `* Math.max(0, Math.min(1, 1 + (held - frame) / ${fadeFrames}))`;
  return code`
    for (let frame = ${noteFrames}; frame--; ) mono[${!isStreamed && 'start +'} frame] += samples[frame] ${fade};`;
}

/** The length of `echo`: a power of two that holds the delay twice. @param {Features} features */
export const echoLength = (features) =>
  2 ** Math.ceil(Math.log2(2 * features.longestEchoFrames + 1));

/**
 * Pans `mono` and adds it to the output. The echo is one ring, which the left side enters. After one
 * delay the right side reads that place and takes it over, and after two the left side reads it.
 * @param {Features} features
 */
export function mixLoop(features) {
  const { terms, isSequenced, isStreamed, hasInstantEcho } = features;
  const { master, panSpeed, panAmount, echoAmount, echoHalfRows, rowFrames, frames } = terms;
  const hasEcho = echoAmount !== 0;
  /** @param {string} frame */
  const echoAt = (frame) => code`echo[${frame} & ${echoLength(features) - 1}]`;
  const [now, once, twice] = ['frame', 'frame - delay', 'frame - delay - delay'].map(echoAt);
  const heardLeft = hasInstantEcho ? choice('delay', twice, 'panned') : twice;
  const sides = hasEcho
    ? [`${now} = sample - panned + ${heardLeft} * gain`, `${once} = panned + ${once} * gain`]
    : ['sample - panned', 'panned'];
  const [left, right] = [terms.leftLevel, terms.rightLevel].map((level, side) =>
    level === 1 ? sides[side] : code`${level} * (${sides[side]})`,
  );
  const rowEnd = code`start + ${rowFrames}`;
  const end = isStreamed ? rowEnd : isSequenced ? code`Math.min(${frames}, ${rowEnd})` : frames;
  const place = isStreamed ? '[frame - start]' : '[frame]';
  const variables = list(
    'sample, panned',
    hasEcho && code`delay = ${echoHalfRows} * ${rowFrames} >> 1, gain = ${echoAmount} / 255`,
    panAmount !== 0 && code`sweep = ${panSpeed} / ${rowFrames} * 64`,
    `frame = ${isSequenced ? 'start' : 0}`,
  );
  const pan = sum(panAmount && code`${wave('frame * sweep')} * ${panAmount} / 512`, 0.5);
  // The scale is Sonant's 0.00238, over the 255 that the note loop left in.
  return code`
    for (let ${variables}; frame < ${end}; frame++)
      sample = ${master} / 107143 * mono${place},
      panned = sample * ${grouped(pan)},
      left${place} += ${left},
      right${place} += ${right};`;
}
