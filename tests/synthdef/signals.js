// Signals that the tests of several families of UGens feed their units.

import { add, after, ar, binary, ir, kr, mul, outputs, scaled, special } from '../support/defs.js';

export const RATES = { ar, kr };

/** Hertz at audio rate, as the same part of the sample rate at `rate`. */
export const hertzAt = (rate, hertz) => (rate === ar ? hertz : hertz / 64);

export const wobble = (rate, hertz, low, high) =>
  scaled(rate.SinOsc(hertz, 1), (high - low) / 2, (high + low) / 2);

/** A line through `to` after 0.25 s. We make it to the bit as scsynth does. */
export const sliding = (rate, from, to) => add(rate.Sweep(0, (to - from) * 4), from);

/** A broad signal that does not start at 0. */
export const chord = (rate) =>
  [97.3, 1103.7, 5021.9]
    .map((hertz) => mul(rate.SinOsc(hertzAt(rate, hertz), 0.7), 0.3))
    .reduce(add);

/** 0 or 1, and 1 at the start unless the phase is negative. */
export const square = (rate, hertz, phase = 1) => binary(9, rate.SinOsc(hertz, phase), 0);

/** { 'Name.rate label': unit } for each rate, name and variation. */
export function combinations(names, variationsAt, rates = RATES) {
  const entries = Object.entries(rates).flatMap(([rateName, rate]) =>
    names
      .split(' ')
      .flatMap((name) =>
        Object.entries(variationsAt(rate)).map(([label, inputs]) => [
          `${name}.${rateName} ${label}`,
          rate[name](...inputs),
        ]),
      ),
  );
  return Object.fromEntries(entries);
}

/** Adds each unit's initial sample, which a scalar sum holds, to what it plays. */
export const withInitialSamples = (signals) =>
  Object.fromEntries(
    Object.entries(signals).map(([label, signal]) => [
      label,
      add(signal, special(0, ir.BinaryOpUGen(signal, 0))),
    ]),
  );

/** A LocalBuf with these samples. Those of one def must share `most`, which says how many it has. */
export function filled(values, channels = 1, most = ir.MaxLocalBufs(1)) {
  const buffer = ir.LocalBuf(channels, values.length / channels, most);
  return after(ir.SetBuf(buffer, 0, values.length, ...values), buffer);
}

/** scsynth does not clear a LocalBuf by itself. */
export function blank(frames, channels = 1, most = ir.MaxLocalBufs(1)) {
  const buffer = ir.LocalBuf(channels, frames, most);
  return after(ir.ClearBuf(buffer), buffer);
}

/** { 'label, output n': signal } for each of so many outputs of each unit. */
export const eachOutput = (count, units) =>
  Object.fromEntries(
    Object.entries(units).flatMap(([label, unit]) =>
      outputs(count, unit).map((signal, i) => [`${label}, output ${i}`, signal]),
    ),
  );
