// SynthDefs written in JS. `ar.LPF(ar.Saw(110), 800)` is a unit at audio rate, with its inputs in
// the file's order; kr, ir and dr make units at control, scalar and demand rate.

const atRate = (rate) =>
  new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...inputs) => ({ name, rate, inputs, outputs: 1, special: 0 }),
    },
  );

export const [ir, kr, ar, dr] = [0, 1, 2, 3].map(atRate);

export const special = (index, unit) => Object.assign(unit, { special: index });

/** Gives a unit this many outputs, and returns them. */
export function outputs(count, unit) {
  unit.outputs = count;
  return Array.from({ length: count }, (_, output) => ({ unit, output, rate: unit.rate }));
}

/** A unit without outputs. */
export const sink = (unit) => Object.assign(unit, { outputs: 0 });

/** The last signal, once the units before it have run. */
export const after = (...units) => ({ ...wireOf(units.at(-1)), earlier: units.slice(0, -1) });

const wireOf = (signal) => (signal.unit ? signal : { unit: signal, output: 0, rate: signal.rate });
const fastest = (...signals) => atRate(Math.max(...signals.map((one) => one.rate ?? 0)));

export const unary = (index, a) => special(index, fastest(a).UnaryOpUGen(a));
export const binary = (index, a, b) => special(index, fastest(a, b).BinaryOpUGen(a, b));
export const add = (a, b) => binary(0, a, b);
export const mul = (a, b) => binary(2, a, b);
export const scaled = (signal, gain, offset) => add(mul(signal, gain), offset);

/** Writes the signals to consecutive audio buses. */
export const play = (bus, ...signals) =>
  sink(ar.Out(bus, ...signals.map((one) => (one.rate === 2 ? one : ar.K2A(one)))));

const bigEndian = (method, size) => (value) => {
  const bytes = Buffer.alloc(size);
  bytes[method](value);
  return bytes;
};
export const int32 = bigEndian('writeInt32BE', 4);
export const float32 = bigEndian('writeFloatBE', 4);
const int16 = bigEndian('writeInt16BE', 2);
const int8 = bigEndian('writeInt8', 1);
const text = (string) => [int8(string.length), Buffer.from(string)];

/** The units that the roots need, each after its inputs. */
function inOrder(roots) {
  const units = new Set();
  const visit = (signal) => {
    if (typeof signal === 'number') return;
    const { unit, earlier = [] } = wireOf(signal);
    earlier.forEach(visit);
    if (units.has(unit)) return;
    unit.inputs.forEach(visit);
    units.add(unit);
  };
  roots.forEach(visit);
  return [...units];
}

function defFields({ name = 'test', units: roots, controls = {}, variants = {} }, word) {
  const units = inOrder(roots);
  const inputs = units.flatMap((unit) => unit.inputs);
  const constants = [...new Set(inputs.filter((input) => typeof input === 'number'))];
  const list = (items, fields) => [word(items.length), items.map(fields)];
  const slots = (values) => Object.values(values).flat();
  const edge = (input) =>
    typeof input === 'number'
      ? [word(-1), word(constants.findIndex((one) => one === input || Object.is(one, input)))]
      : [word(units.indexOf(wireOf(input).unit)), word(wireOf(input).output)];
  return [
    text(name),
    list(constants, float32),
    list(slots(controls), float32),
    list(Object.keys(controls), (key, i) => [
      text(key),
      word(slots(Object.values(controls).slice(0, i)).length),
    ]),
    list(units, (unit) => [
      [text(unit.name), int8(unit.rate), word(unit.inputs.length), word(unit.outputs)],
      [int16(unit.special), unit.inputs.map(edge), Buffer.alloc(unit.outputs, unit.rate)],
    ]),
    int16(Object.keys(variants).length),
    Object.entries(variants).map(([key, values]) => [
      text(`${name}.${key}`),
      slots({ ...controls, ...values }).map(float32),
    ]),
  ];
}

/**
 * A .scsyndef file of version 1 or 2. A def is { name, units, controls, variants }: `units` are
 * those that nothing reads, in order, and `controls` maps names to a default or an array of them.
 */
export function defFile(defs, version = 2) {
  const all = [defs].flat();
  const body = all.map((def) => defFields(def, version < 2 ? int16 : int32));
  const fields = [Buffer.from('SCgf'), int32(version), int16(all.length), body];
  return new Uint8Array(Buffer.concat(fields.flat(Infinity)));
}
