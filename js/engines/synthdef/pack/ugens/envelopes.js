// Envelopes, and the units that end a voice.

import { isKnown, ONCE, rateOf } from '../graph.js';
import { chosen, constantIn } from './writing.js';

/** @import { Family, Recipe, Unit } from './index.js' */

/** The level at a share of a stage. The shapes are numbered as in wasm/synthdef/ugens/curves.h. */
export const CURVE = [
  'shape bend from to share',
  `shape == 0 ? to
    : shape == 1 || shape == 5 && abs(bend) < .001 ? mix(from, to, share)
    : shape == 2 ? from * (to / from) ** share
    : shape == 3 ? mix(from, to, (1 - cos(share * PI)) / 2)
    : shape == 4 ? to < from ? mix(to, from, cos(share * PI / 2)) : mix(from, to, sin(share * PI / 2))
    : shape == 5 ? mix(from, to, (exp(share * bend) - 1) / (exp(bend) - 1))
    : shape < 8 ? mix(from ** (1 / (shape - 4)), to ** (1 / (shape - 4)), share) ** (shape - 4)
    : from`,
];

const INPUTS = 'gate | scale bias timeScale action base count release loop';
const [STEP, HOLD] = [0, 8];
const [STAGE_COUNT, RELEASE, LOOP, STAGES] = [6, 7, 8, 9];

/** @type {(stage: number, field: number) => string} */
const field = (stage, field) => `once(input(${STAGES + 4 * stage + field}))`;
/** @param {number} stage */
const levelOf = (stage) => `float(${stage < 0 ? 'base' : field(stage, 0)} * scale + bias)`;
/** @param {number} stage */
const secondsOf = (stage) => `float(${field(stage, 1)} * timeScale)`;
/** @param {string} seconds */
const ticksIn = (seconds) => `max(${seconds} * rate | 0, 1)`;
/** @type {(stage: number, ticks: string, rest: string) => string} */
const curveOf = (stage, ticks, rest) =>
  `curve(${ticks} > 1 ? ${field(stage, 2)} : 1, ${field(stage, 3)}, ${rest})`;

/**
 * Some stages as a function of `time`, in frames from `level`. It leaves their frames in `passed`.
 * @param {number} from
 * @param {number} to
 */
function stagesInTime(from, to) {
  let statements = 'passed = 0';
  let choices = '';
  for (let stage = from; stage < to; stage++) {
    statements += `; ticks = ${ticksIn(secondsOf(stage))}; target = ${levelOf(stage)};
      share = (time - passed) / (ticks * span); passed += ticks * span; within${stage} = time < passed;
      curve${stage} = ${curveOf(stage, 'ticks', 'level, target, share')}; level = target`;
    choices += `within${stage} ? curve${stage} : `;
  }
  return `${statements}; level = ${choices}level`;
}

/**
 * With fixed stages, and a gate that opens at the start and closes at most once, it needs no state.
 * @type {(count: number, release: number, closesAt?: import('../graph.js').Value) => Recipe}
 */
function plainEnvelope(count, release, closesAt) {
  const opening = `level = ${levelOf(-1)}; ${stagesInTime(0, release < 0 ? count : release)}`;
  if (release < 0) {
    return {
      run: `time = frame + span; ${opening}; done = time >= passed; end = passed + 63 & -64; level`,
    };
  }
  if (!closesAt) return { run: `time = frame + span; ${opening}` };
  return {
    values: { closesAt },
    run: `isOpen = isStart || frame < closesAt;
      time = (isStart ? frame : min(frame, closesAt)) + span; ${opening}; reached = level;
      time = frame - closesAt; ${stagesInTime(release, count)};
      done = time >= passed; end = closesAt + ((passed | 63) + 1); isOpen ? reached : level`,
  };
}

/** @type {(count: number, shape: number) => string} */
const hasShape = (count, shape) => chosen('stage', count, (i) => `${field(i, 2)} == ${shape}`);

/** It waits in a stage of endless length. @type {(count: number) => Recipe} */
const gatedEnvelope = (count) => ({
  start: `target = ${levelOf(-1)}; from = target; ticks = Infinity`,
  run: `share = passed / ticks;
    level = share < 1 ? ${chosen('stage', count, (i) => curveOf(i, 'ticks', 'from, target, share'))} : target;
    rose = gate > 0 && was <= 0; isForced = gate <= -1 && was > -1;
    fell = release >= 0 && gate <= 0 && was > 0 && !isReleased; was = gate;
    isReleased = !rose && (isReleased || isForced || fell);
    begins = rose || isForced || fell || share >= 1;
    next = rose ? 0 : isForced ? ${count - 1} : fell ? release : stage + 1;
    rests = release >= 0 && next == release && !isReleased; loops = loop >= 0 && loop < ${count};
    wasHold = ${hasShape(count, HOLD)};
    stage = begins ? rests && loops ? loop : next : stage;
    done = stage >= ${count}; waits = done || rests && !loops;
    outset = waits || wasHold || ${hasShape(count, HOLD)} ? target : level;
    target = begins && !waits ? ${chosen('stage', count, levelOf)} : target;
    from = begins ? outset : from; passed = begins ? 1 : passed + 1;
    ticks = begins ? waits ? Infinity : ${ticksIn(`(isForced ? -gate - 1 : ${chosen('stage', count, secondsOf)})`)} : ticks;
    begins ? ticks > 1 && ${hasShape(count, STEP)} ? target : from : level`,
});

/** @param {Unit} unit */
function envelope(unit) {
  const [gate, ...settings] = unit.wires;
  const [release, loop] = [RELEASE, LOOP].map((index) => constantIn(unit, index));
  const count = Math.min(constantIn(unit, STAGE_COUNT), (unit.wires.length - STAGES) >> 2);
  const opensOnce = gate.closesAt || (isKnown(gate.now) && gate.now > 0);
  const holds = unit.wires.slice(STAGES).some(({ now }, i) => i % 4 === 2 && now === HOLD);
  const isPlain =
    opensOnce &&
    release < count &&
    (release < 0 || (loop < 0 && !holds)) &&
    settings.every(({ first, now }) => rateOf(now) === ONCE && first === now);
  const recipe = isPlain ? plainEnvelope(count, release, gate.closesAt) : gatedEnvelope(count);
  return { inputs: INPUTS, ...recipe };
}

/** @type {(level: string, first: string, done: string) => Recipe} */
const line = (level, first, done) => ({
  inputs: '| from to seconds action',
  start: `ticks = max(seconds * rate + .5 | 0, 0); base = from; target = to; first = ticks ? ${first} : to;
    last = ${done}; end = last < Infinity ? last * span + 63 & -64 : last`,
  run: `done = tick + 1 >= last; share = min((tick + 1) / ticks, 1); ticks ? ${level} : target`,
});

/** @type {Family} */
export const envelopes = {
  EnvGen: envelope,
  Line: line('mix(base, target, share)', 'mix(from, to, 1 / ticks)', 'max(ticks, 1)'),
  XLine: line('base * (target / base) ** share', 'from', 'ticks ? ticks : Infinity'),
  // Its stages are idle, rising, held, falling and ending.
  Linen: {
    inputs: 'gate | attack top release action',
    start: 'stage = gate <= -1 ? 2 : 0',
    run: `rose = gate > 0 && was <= 0; was = gate; now = rose ? 1 : stage; out = now % 4 ? level : 0;
      falls = now == 2 && gate <= 0; done = !rose && (done || now == 4); moves = now % 2;
      ticks = rose || falls ? ${ticksIn('(rose ? attack : gate <= -1 ? -gate - 1 : release)')} : ticks;
      step = rose || falls ? (rose * top - level) / ticks : step; level += moves * step; ticks -= moves;
      stage = (now + (moves ? !ticks : falls || now == 4)) % 5; out`,
  },
  DetectSilence: {
    inputs: 'x | threshold seconds action',
    start: 'quiet = -Infinity; first = 0',
    run: 'quiet = abs(x) > threshold ? 0 : quiet + 1; done = quiet >= max(seconds * rate | 0, 1)',
  },
  FreeSelf: { inputs: '| x', start: 'action = 2', run: 'done = x > 0; 0' },
  FreeSelfWhenDone: ({ wires: [{ done = 0 }] }) => ({
    values: { isDone: done },
    start: 'action = 2',
    run: 'done = isDone; input(0)',
  }),
};
