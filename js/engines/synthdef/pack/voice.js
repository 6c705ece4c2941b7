// One voice of a def, as a graph: the units in order, and what they share.

import { evaluate } from './formula.js';
import {
  BLOCK,
  EACH_BLOCK,
  EACH_FRAME,
  Graph,
  isKnown,
  ONCE,
  RAMPS_PHASE,
  rateOf,
  split,
} from './graph.js';
import { FORMULAS } from './ugens/index.js';
import { compileUnit } from './unit.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Tools } from '../../generator.js'
 * @import { Node, Value } from './graph.js'
 * @import { Patch } from './patch.js'
 *
 * @typedef {object} Wire an output of a unit
 * @property {Value} first its initial sample
 * @property {Value} now
 * @property {Value} [done] its unit's flag
 * @property {Value} [closesAt] of a note's gate: the frame from which it is 0
 * @property {import('./ugens/index.js').Unit} [unit]
 */

export class Voice {
  graph = new Graph();
  frame = this.graph.add('read', [], EACH_FRAME, { name: 'frame' });
  /** The frame on which the block starts. */
  blockFrame = this.graph.add('read', [], EACH_BLOCK, { name: 'frame' });
  /** What has been written to each audio bus. @type {Map<Value, Value>} */
  buses = new Map();
  /** The audio buses that units read. @type {number[]} */
  busesRead = [];
  /** The lines from LocalOut to LocalIn. @type {Record<string, Node>} */
  loops = {};
  /** The frame at which it ends itself, if that is known from the start. @type {Value} */
  end = Infinity;
  /** Whether it ends after this block, for any other reason. @type {Value} */
  stops = 0;
  /** The number of the block's first random number, and of the next that a unit may take. */
  drawn = this.graph.variable(EACH_BLOCK, 0);
  /** @type {Value} */
  nextDraw = this.drawn;
  /** The same while the units start. @type {Value} */
  nextFirstDraw = 1;
  /** How many units count their random numbers by themselves. */
  streams = 0;
  /** @type {Map<Value, Value>} */
  #previous = new Map();
  /** By their lead. @type {Map<Value, Value>[]} */
  #ramps = [new Map(), new Map()];

  /**
   * @param {Patch} patch
   * @param {Pick<Tools, 'share' | 'moves' | 'isSmallest'>} tools
   */
  constructor(patch, tools) {
    this.patch = patch;
    this.tools = tools;
    /** By slot. @type {Wire[]} */
    this.controls = patch.controls.map((value) => ({ first: value, now: value }));
    /** @type {Map<Value, { frames: number, channels: number, rate: number, bytes?: Uint8Array }>} */
    this.buffers = new Map(patch.buffers);
  }

  /** The functions that any formula can call. @type {Record<string, (...args: Value[]) => Value>} */
  functions = Object.fromEntries(
    Object.entries(FORMULAS).map(([name, [parameters, source]]) => [
      name,
      (/** @type {Value[]} */ ...args) =>
        this.value(source, Object.fromEntries(parameters.split(' ').map((p, i) => [p, args[i]]))),
    ]),
  );

  /** @type {(source: string, values: Record<string, Value>) => Value} */
  value(source, values) {
    const get = (/** @type {string} */ name) => values[name] ?? Math.PI;
    return evaluate(this.graph, source, { get, functions: this.functions }).result;
  }

  /** One of the framework's values. @type {(term: Term) => Wire} */
  wireOf(term) {
    if (isKnown(term)) return { first: term, now: term };
    const moves = this.tools.moves(term);
    const first = this.graph.add('read', [], ONCE, { name: term, moves });
    return { first, now: moves ? this.graph.add('read', [], EACH_BLOCK, { name: term }) : first };
  }

  /** What a value was in the last block. @type {(value: Value, first: Value) => Value} */
  previous(value, first) {
    if (rateOf(value) !== EACH_BLOCK) return value;
    if (!this.#previous.has(value)) {
      const last = this.graph.variable(EACH_BLOCK, first);
      this.graph.write(last, value);
      this.#previous.set(value, last);
    }
    return this.#previous.get(value) ?? value;
  }

  /**
   * A value of each block, as a line from the one before.
   * @param {Value} value
   * @param {Value | undefined} first without it, the first block is level, which takes less code
   * @param {number} lead 1 if it is a frame ahead, and else 0
   * @returns {Value}
   */
  ramp(value, first, lead) {
    if (rateOf(value) !== EACH_BLOCK) return value;
    const { apply } = this.graph;
    // Multiples of one signal share its ramp.
    for (const [op, inverse] of ['*/', '+-']) {
      const [inner, number = 0] = split(value, op) ?? [];
      if (!inner) continue;
      const innerFirst = first === undefined ? first : apply(inverse, first, number);
      return apply(op, this.ramp(inner, innerFirst, lead), number);
    }
    const ramps = this.#ramps[lead];
    if (!ramps.has(value)) ramps.set(value, this.#newRamp(value, first, lead));
    return ramps.get(value) ?? value;
  }

  /** @type {(value: Value, first: Value | undefined, lead: number) => Value} */
  #newRamp(value, first, lead) {
    const { graph, frame } = this;
    const level = graph.variable(EACH_FRAME, first ?? 0, RAMPS_PHASE);
    if (first === undefined) {
      const approach = `level + (value - level) / (frame ? ${BLOCK} - frame % ${BLOCK} : 1)`;
      return graph.write(level, this.value(approach, { level, value, frame }));
    }
    /** @param {Value} from */
    const slopeFrom = (from) =>
      this.value(`(value - from) / ${BLOCK}`, { value, from: graph.hold(from, EACH_BLOCK) });
    if (lead) return graph.write(level, graph.apply('+', level, slopeFrom(level)));
    // The last block's slope brings it to the start of this one.
    const slope = graph.variable(EACH_FRAME, 0, RAMPS_PHASE);
    const next = graph.add('+', [level, slope], EACH_FRAME, { phase: RAMPS_PHASE });
    const now = graph.write(level, next, EACH_FRAME, RAMPS_PHASE);
    graph.write(slope, slopeFrom(now), EACH_BLOCK);
    return now;
  }

  /** Adds the def's units to the graph. */
  compile() {
    /** @type {Wire[][]} */
    const outputs = [];
    for (const record of this.patch.units) {
      const wires = record.inputs.map((input) =>
        isKnown(input) ? { first: input, now: input } : outputs[input[0]][input[1]],
      );
      outputs.push(compileUnit(this, { ...record, wires }));
    }
    this.drawn.initial = this.nextFirstDraw;
    if (this.nextDraw !== this.drawn) this.graph.write(this.drawn, this.nextDraw);
    return this;
  }
}
