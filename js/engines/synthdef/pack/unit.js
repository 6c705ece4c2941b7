// Turns one unit into nodes. Its formula is read once for the initial sample, with the initial
// samples of its inputs, and then for the running voice. ugens/index.js says what it may use.

import { Obstacle } from '../../generator.js';
import { evaluate } from './formula.js';
import { BLOCK, EACH_BLOCK, EACH_FRAME, isKnown, ONCE, rateOf } from './graph.js';
import { rounded } from './print.js';
import { UGENS } from './ugens/index.js';

/**
 * @import { Node, Value } from './graph.js'
 * @import { Recipe, Unit } from './ugens/index.js'
 * @import { Voice, Wire } from './voice.js'
 * @typedef {Record<string, (...args: any[]) => Value>} Functions
 */

const RATE = 44100;
const STREAM_SPACING = 2 ** 22;

/**
 * The functions that are the same at the start and later.
 * @param {Voice} voice
 * @param {Unit} unit
 * @returns {Functions}
 */
function commonFunctions(voice, unit) {
  const { graph, tools } = voice;
  /** @type {(change: (x: number) => number) => (x: Value) => Value} */
  const ifKnown = (change) => (x) => (isKnown(x) ? change(x) : x);
  /** @param {Value} frames */
  const line = (frames) =>
    graph.add('array', [voice.value('2 ** ceil(log2(frames))', { frames })], ONCE);
  return {
    ...voice.functions,
    float: ifKnown(Math.fround),
    whole: ifKnown(Math.trunc),
    ifKnown: (x) => (isKnown(x) ? x : 0),
    precise: (x) => graph.precise.add(x) && x,
    fixed(x) {
      if (rateOf(x) === ONCE) return x;
      throw new Obstacle(`its def modulates an input of ${unit.name}`);
    },
    kept: (x) => (isKnown(x) || x.op === 'read' ? x : graph.hold(x, x.rate)),
    line,
    loop: (channel) => (voice.loops[`${unit.rate} ${channel}`] ??= line(2 * BLOCK)),
    ...(tools.isSmallest && {
      random: (draw) => graph.add('random', [], rateOf(draw)),
      signedRandom: (draw) =>
        voice.value('x * 2 - 1', { x: graph.add('random', [], rateOf(draw)) }),
    }),
  };
}

/**
 * @param {Voice} voice
 * @param {Value[]} firsts gets the arguments of `ramp` and `previous`, in order
 * @returns {Functions}
 */
function startingFunctions(voice, firsts) {
  /** @param {Value} x */
  const noted = (x) => firsts.push(x) && x;
  const nothing = () => 0;
  return {
    ramp: noted,
    sweep: noted,
    near: (x) => x,
    previous: noted,
    late: noted,
    total: nothing,
    load: nothing,
    store: nothing,
    call: nothing,
    receive: nothing,
    send: nothing,
    draws(count) {
      const first = voice.nextFirstDraw;
      voice.nextFirstDraw = voice.graph.apply('+', first, count);
      return first;
    },
  };
}

/**
 * @param {Voice} voice
 * @param {Unit} unit
 * @param {Recipe} recipe
 * @param {Value} tick
 * @param {Value[]} firsts
 * @param {[Node, Node][]} stores gets each array that is changed, with the change
 * @returns {Functions}
 */
function runningFunctions(voice, { rate }, { helper }, tick, [...firsts], stores) {
  const { graph, frame } = voice;
  const { apply } = graph;
  const isAudio = rate === EACH_FRAME;
  /** @type {(array: Node, index: Value) => Value[]} */
  const element = (array, index) => [array, apply('&', index, apply('-', array.args[0], 1))];
  const helperName = () => helper && voice.tools.share(...helper);
  /** @param {Value} step */
  function total(step) {
    if (rateOf(step) === ONCE) return apply('*', tick, step);
    const sum = graph.variable(rate, 0);
    graph.write(sum, apply('+', sum, step));
    return sum;
  }
  /** @type {(x: Value, lead?: number) => Value} */
  function ramp(x, lead = 0) {
    const first = firsts.shift() ?? 0;
    return isAudio ? voice.ramp(x, first, lead) : x;
  }
  /** @param {Value} x */
  const previous = (x) => voice.previous(x, firsts.shift() ?? 0);
  return {
    total,
    ramp,
    sweep(x) {
      if (isKnown(firsts[0]) || !isAudio) return ramp(x);
      firsts.shift();
      return voice.ramp(x, undefined, 1);
    },
    near(x, error) {
      const near = isKnown(x) && isKnown(error) ? rounded(x, Math.abs(error / x)) : x;
      return graph.precise.add(near) && near;
    },
    previous,
    late: (x) => (isAudio || (!isKnown(x) && x.op === 'hold') ? ramp(x) : previous(x)),
    load: (array, index) => graph.add('load', element(array, index), rate),
    store: (array, index, x) =>
      stores.push([array, graph.add('store', [...element(array, index), x], rate)]) && x,
    call: (...args) => graph.add('call', args, rate, { name: helperName() }),
    receive: (bus) => voice.buses.get(bus) ?? 0,
    send: (bus, x) => voice.buses.set(bus, x) && x,
    // The core's units draw a whole block's numbers in turn.
    draws(count) {
      const first = voice.nextDraw;
      if (isAudio && rateOf(count) > ONCE) {
        return apply('+', apply('+', first, total(count)), STREAM_SPACING * voice.streams++);
      }
      voice.nextDraw = apply('+', first, apply('*', count, isAudio ? BLOCK : 1));
      return isAudio
        ? voice.value(`first + frame % ${BLOCK} * count`, { first, frame, count })
        : first;
    },
  };
}

/**
 * @param {Voice} voice
 * @param {Unit} unit
 * @param {Recipe} recipe
 * @param {number} channel
 * @returns {Wire}
 */
function compileChannel(voice, unit, recipe, channel) {
  const { graph } = voice;
  const { inputs = '', start = '', run, wires = unit.wires } = recipe;
  const isAudio = unit.rate === EACH_FRAME;
  const span = isAudio ? 1 : BLOCK;
  /** @type {string[][]} */
  const [fast, slow = []] = inputs.split('|').map((names) => names.match(/\w+/g) ?? []);
  const names = [...fast, ...slow];
  const facts = { PI: Math.PI, rate: RATE / span, span, channel };

  /** @type {(x: Value) => Value} */
  const once = (x) => (rateOf(x) === EACH_FRAME ? graph.hold(x, EACH_BLOCK) : x);
  /** @type {(index: number) => Value} */
  const firstOf = (index) => wires[index]?.first ?? 0;
  /** @type {(index: number) => Value} */
  const nowOf = (index) => {
    const now = wires[index]?.now ?? 0;
    return isAudio && !slow.includes(names[index]) ? now : once(now);
  };
  /** @type {(input: typeof nowOf, more: Functions) => Functions} */
  const functionsWith = (input, more) => ({
    ...commonFunctions(voice, unit),
    input,
    once,
    ...more,
  });
  /** @type {(input: typeof nowOf, values: Record<string, Value>) => (name: string) => Value} */
  const getter = (input, values) => (name) =>
    values[name] ??
    recipe.values?.[name] ??
    (names.includes(name) ? input(names.indexOf(name)) : 0);

  /** @type {Value[]} */
  const firsts = [];
  const functions = functionsWith(firstOf, startingFunctions(voice, firsts));
  const early = { ...facts, isStart: 1, tick: -1, frame: -span };
  const started = evaluate(graph, start, { get: getter(firstOf, early), functions });
  const { nextFirstDraw } = voice;
  /** What the formula reads before it assigns to it is its state. @type {Set<string>} */
  const read = new Set();
  const advanced = evaluate(graph, run, {
    get: (name) => read.add(name) && getter(firstOf, { ...early, ...started })(name),
    functions,
  });
  if ('first' in started) voice.nextFirstDraw = nextFirstDraw;
  const { float } = functions;
  const first = float(started.first ?? advanced.result);
  if (unit.rate === ONCE) return { first, now: first, unit };

  const state = [...read].filter((name) => name in advanced);
  /** @param {string} name */
  const initialOf = (name) => {
    // One frame of a filter's memory is not worth working out for each note.
    const isCostly = isAudio && !(name in started) && !isKnown(advanced[name]);
    return recipe.peeks || 'first' in started || isCostly ? (started[name] ?? 0) : advanced[name];
  };
  const frame = isAudio ? voice.frame : voice.blockFrame;
  const tick = graph.apply('/', frame, span);
  const { nextDraw, streams } = voice;

  // State is taken to stay as it starts, until a reading of the formula shows that it does not.
  for (let moving = /** @type {string[]} */ ([]); ; ) {
    /** @type {Record<string, any>} */
    const values = { ...facts, ...started, frame, tick };
    for (const name of state) {
      const initial = initialOf(name);
      values[name] = moving.includes(name) ? graph.variable(unit.rate, initial) : initial;
    }
    /** @type {[Node, Node][]} */
    const stores = [];
    Object.assign(voice, { nextDraw, streams });
    const ran = evaluate(graph, run, {
      get: getter(nowOf, values),
      functions: functionsWith(nowOf, runningFunctions(voice, unit, recipe, tick, firsts, stores)),
      settle: (name, value) => (moving.includes(name) ? graph.write(values[name], value) : value),
    });
    const moved = state.filter((name) => ran[name] !== values[name]);
    if (moved.length > moving.length) {
      moving = moved;
      continue;
    }
    for (const [array, store] of stores) array.writes.push(store);
    const { result, done = 0, end = started.end } = ran;
    const acts = voice.value('action >= 1 && action < 16', {
      action: getter(nowOf, values)('action'),
    });
    if (acts === 1 && end !== undefined) voice.end = graph.apply('min', voice.end, end);
    else voice.stops = graph.apply('||', voice.stops, graph.apply('&&', acts, done));
    // Its readers must not take an audio wire for one that wants a ramp.
    const isHeld = isAudio && rateOf(result) === EACH_BLOCK;
    return { first, now: isHeld ? graph.hold(result, EACH_FRAME) : float(result), done, unit };
  }
}

/** Returns its outputs. @type {(voice: Voice, unit: Unit) => Wire[]} */
export function compileUnit(voice, unit) {
  const ugen = UGENS[unit.name];
  const recipe = typeof ugen === 'function' ? ugen(unit, voice) : ugen;
  if (Array.isArray(recipe)) return recipe;
  const length = recipe.channels ?? Math.max(unit.outputs, 1);
  return Array.from({ length }, (_, channel) => compileChannel(voice, unit, recipe, channel));
}
