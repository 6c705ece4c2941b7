// Controls, buses, panners, and what the server tells of itself.

import { Obstacle } from '../../../generator.js';
import { EACH_FRAME } from '../graph.js';
import { chosen, constantIn } from './writing.js';

/**
 * @import { Voice, Wire } from '../voice.js'
 * @import { Family, Recipe, Unit } from './index.js'
 */

/** @type {(unit: Unit, voice: Voice) => Wire[]} */
const controlsOf = ({ special, outputs, rate }, { controls }) =>
  Array.from({ length: outputs }, (_, i) => {
    const wire = controls[special + i] ?? { first: 0, now: 0 };
    return rate ? wire : { first: wire.first, now: wire.first };
  });

/** @type {(run: string, start?: string) => Family[string]} */
const control = (run, start) => (unit, voice) => ({
  wires: [...controlsOf(unit, voice), ...unit.wires],
  values: { count: unit.outputs },
  start,
  run,
});

/** @type {(settings: number, level: string) => (unit: Unit) => Recipe} */
const busWriter = (settings, level) => (unit) => {
  if (unit.rate !== EACH_FRAME) throw new Obstacle(`its def uses ${unit.name} at control rate`);
  return {
    inputs: 'bus fade',
    values: { bus: Math.trunc(constantIn(unit, 0)) },
    channels: unit.wires.length - settings,
    run: `x = input(channel + ${settings}); heard = receive(bus + channel);
      send(bus < 0 ? -1 : bus + channel, ${level})`,
  };
};

// A quarter of a sine, in 2048 steps.
const PAN_STEP = 'step = whole(clip(position, -1, 1) * 1024 + 1024.5)';
/** @param {string} isRight */
const panGain = (isRight) => `late(level * sin((${isRight} ? step : 2048 - step) * PI / 4096))`;

/** @type {Family} */
export const routing = {
  Control: controlsOf,
  AudioControl: control('input(channel)'),
  TrigControl: control('(frame < 64) * fixed(input(channel))', 'first = 0'),
  LagControl: control(
    'level = mix(input(channel), level, keep)',
    'first = input(channel); level = first; keep = decay(input(count + channel) * rate)',
  ),

  // Nothing here writes a control bus.
  In(unit, { busesRead }) {
    if (unit.rate !== EACH_FRAME) return { run: '0' };
    const bus = Math.trunc(constantIn(unit, 0));
    busesRead.push(bus, bus + unit.outputs - 1);
    return { values: { bus }, run: 'bus < 0 ? 0 : receive(bus + channel)' };
  },
  Out: busWriter(1, 'heard + x'),
  OffsetOut: busWriter(1, 'heard + x'),
  ReplaceOut: busWriter(1, 'x'),
  XOut: busWriter(2, 'mix(heard, x, ramp(fade))'),
  LocalIn: { run: 'load(loop(channel), tick - 64 / span)' },
  LocalOut: ({ wires }) => ({
    channels: wires.length,
    run: 'store(loop(channel), tick, input(channel))',
  }),

  Pan2: { inputs: 'x position | level', run: `${PAN_STEP}; x * ${panGain('channel')}` },
  Balance2: {
    inputs: 'left right position | level',
    run: `${PAN_STEP}; input(channel) * ${panGain('channel')}`,
  },
  XFade2: {
    inputs: 'left right position | level',
    run: `${PAN_STEP}; left * ${panGain('0')} + right * ${panGain('1')}`,
  },

  Select: ({ wires }) => ({ run: chosen('input(0)', wires.length - 1, (i) => `input(${i + 1})`) }),
  K2A: { inputs: '| x', run: 'ramp(x)' },
  A2K: { inputs: '| x', run: 'x' },
  DC: { inputs: '| x', run: 'x' },
  Poll: { run: 'input(1)' },
  SampleRate: { run: 'rate * span' },
  SampleDur: { run: '1 / rate / span' },
  ControlRate: { run: 'rate * span / 64' },
  ControlDur: { run: '64 / rate / span' },
  NumOutputBuses: { run: '2' },
};
