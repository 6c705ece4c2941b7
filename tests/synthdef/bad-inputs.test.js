// Every UGen, natively under the sanitizers, with inputs that no sane def would give it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { jobFor } from '../../js/api/render.js';
import { ROOT } from '../support/command.js';
import { ar, defFile, dr, ir, kr, mul, play } from '../support/defs.js';
import { runNative } from '../support/native.js';
import { renderSignal } from '../support/scsynth.js';
import { square } from './signals.js';

const table = readFileSync(join(ROOT, 'wasm/synthdef/table.c'), 'utf8');
const names = [...table.slice(table.indexOf('#define')).matchAll(/ X\((\w+)\)/g)].map((x) => x[1]);
const STREAMS =
  /^D(i?(brown|white)|[wx]?rand|buf(rd|wr)|const|dup|geom|poll|reset|s[ehtw].*)$|^Unpack/;
const LOCAL_BUFFER = 1024;

// These inputs size memory, where a huge value would have the whole def refused.
const SIZES = [
  [/^(Delay[NLC]|Comb|Allpass|PitchShift|RunningSum|GVerb)/, [1]],
  [/^(Pluck|Limiter|Normalizer)/, [2]],
  [/^LocalBuf/, [0, 1]],
];
// These name buffers.
const BUFFERS = [
  [/^GrainBuf/, [2, 7]],
  [/^TGrains/, [1]],
  [/^PV_(Add|BinWipe|Copy|Div|Mag(Div|Mul)|Max|Min|Mul|RandWipe|RectComb2)/, [0, 1]],
  [/(?<!Local)Buf|Index|FFT|^(PV_|Dbuf|DelTap|[CV]?Osc|Shaper|Degree|Warp)/, [0]],
];
const SHAPES = [
  [2, 3],
  [1, 1],
  [1, 5],
  [1, 64],
];
const anyBuffer = fc.constantFrom(...SHAPES.map((_, i) => LOCAL_BUFFER + i));
const SMALL = [Number.NaN, -Infinity, -1e30, -1, 0, 1e-40, 1e-5, 0.01, 0.5, 1];
const VALUES = [...SMALL, 2, 4, 440, LOCAL_BUFFER, 2 ** 31, -(2 ** 31), 3e38, Infinity];

const wires = (value) => [
  value,
  kr.Select(square(kr, 200), 0.01, value),
  mul(ar.SinOsc(3000, 1), value),
  dr.Dseq(Infinity, value, 1),
];
const anyInput = fc.constantFrom(...VALUES.flatMap(wires));

function anyUnit(name) {
  const sizes = SIZES.find(([pattern]) => pattern.test(name))?.[1] ?? [];
  const inputs = Array.from({ length: 13 }, (_, i) =>
    sizes.includes(i) ? fc.constantFrom(...SMALL) : anyInput,
  );
  for (const i of BUFFERS.find(([pattern]) => pattern.test(name))?.[1] ?? []) inputs[i] = anyBuffer;
  return fc
    .tuple(fc.constantFrom(ar, ar, kr, ir), fc.integer({ min: 2, max: 3 }), ...inputs)
    .map(([rate, outputs, ...values]) =>
      STREAMS.test(name)
        ? ar.Duty(0.001, square(ar, 300), 0, dr[name](...values))
        : { ...rate[name](...values), outputs },
    );
}

const FRAMES = 1024;
// Those that can end the voice would keep the others of their def from running.
const ENDING = /Self|Line|EnvGen|LFGauss|Duty|DetectSilence|PSinGrain|PlayBuf|RecordBuf/;

async function assertSurvives(units) {
  const buffers = SHAPES.map((shape) => ir.LocalBuf(...shape, 1));
  const file = defFile({ units: [...buffers, ...units, play(0, ar.SinOsc(440, 0))] });
  const { bytes, refusal } = runNative(await jobFor(file, {}), { frames: FRAMES });
  assert.equal(refusal, undefined);
  assert.ok(bytes.length > 0 && new Float32Array(bytes.buffer).every(Number.isFinite));
}

const samplesOf = (name) => fc.sample(anyUnit(name), { seed: 1, numRuns: 60 });

test('no input makes a UGen misbehave', async () => {
  const lasting = names.filter((name) => !ENDING.test(name));
  for (let i = 0; i < lasting.length; i += 10) {
    await assertSurvives(lasting.slice(i, i + 10).flatMap(samplesOf));
  }
  for (const name of names.filter((one) => ENDING.test(one))) await assertSurvives(samplesOf(name));
});

test('a stream that searches for ever for a value seems to have ended', async () => {
  const empty = dr.Dseq(Infinity, dr.Drand(Infinity, dr.Dseq(0, 1)));
  const pulled = ar.Demand(ar.Impulse(1000, 0), 0, dr.Dseq(1, 0.5, empty));
  const samples = await renderSignal(pulled, 0.05);
  assert.deepEqual(new Set(samples), new Set([0.5]));
});
