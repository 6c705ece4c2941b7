// SynthDefs in the JS target: as files, instruments and effects, and what falls back.

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { UGENS } from '../../js/engines/synthdef/pack/ugens/index.js';
import { pack, render } from '../../js/index.js';
import { mostUsed, ugenFamilies } from '../../scripts/ugens.js';
import { assertRefused, peak, rms, snr } from '../support/audio.js';
import { bandDistance } from '../support/bands.js';
import { CORPUS, NEEDS_CORPUS } from '../support/corpus.js';
import {
  add,
  after,
  ar,
  binary,
  defFile,
  ir,
  kr,
  mul,
  outputs,
  play,
  sink,
  special,
} from '../support/defs.js';
import { playPacked } from '../support/packed.js';
import { anyScore, INSTRUMENTS, PLAYERS } from '../support/scores.js';
import { examplePath, exampleSong, forAll, pattern } from '../support/songs.js';
import { assertPacksAlike, bothRenders } from './synthdef-support.js';

const example = (name) => readFileSync(examplePath(`synthdef/${name}.scsyndef`));
const patchOf = (file, more) => ({
  engine: 'synthdef',
  data: Buffer.from(file).toString('base64'),
  ...more,
});

/** A def whose units are made from its controls, by name. */
function defWith(controls, unitsOf, more) {
  const wires = outputs(Object.keys(controls).length, kr.Control());
  const named = Object.fromEntries(Object.keys(controls).map((name, i) => [name, wires[i]]));
  return { controls, units: [unitsOf(named)].flat(), ...more };
}
const instrumentWith = (controls, signalOf, more) =>
  patchOf(defFile(defWith(controls, (named) => play(0, signalOf(named)))), more);
const effectWith = (controls, unitsOf) => patchOf(defFile(defWith(controls, unitsOf)));

const fading = (seconds = 0.2) => kr.Line(0.5, 0, seconds, 2);
const songOf = (instrument, rows, extras = {}, song = {}) => [
  2000,
  [[instrument, [1], [pattern(rows)], extras]],
  song,
];
const TUNE = { 0: 135, 3: 147, 4: 142, 9: -1, 12: 135, 30: 139 };

test('the bell packs to 420 bytes, at 60 dB', async () => {
  const { expected, actual, deflatedBytes } = await bothRenders(example('bell'));
  assert.ok(deflatedBytes <= 420, `${deflatedBytes} bytes`);
  assert.ok(snr(expected, actual) >= 60);
});

test('a file plays its def, its variant and the controls that are set', async () => {
  await assertPacksAlike(example('bell'), { variant: 'marimba', set: { freq: 700 } }, 60);
  await assertPacksAlike(example('pad'), { variant: 'dark', seconds: 1 }, 45);
  const defs = [300, 500].map((hertz) => ({
    name: `at${hertz}`,
    controls: { gain: 0.5, pitches: [hertz, hertz] },
    units: [
      play(
        0,
        ...outputs(2, special(1, ir.Control())).map((one) => mul(ar.SinOsc(one, 0), fading())),
      ),
    ],
  }));
  for (const version of [1, 2])
    await assertPacksAlike(
      defFile(defs, version),
      { def: 'at500', set: { pitches: [220, 330] } },
      60,
    );
});

test('several defs share a script', async () => {
  const sources = [
    example('bell'),
    example('bass'),
    { instrument: patchOf(example('bell')), note: 150 },
  ];
  const options = { seconds: 0.2 };
  const { code } = await pack(sources, { ...options, target: 'js' });
  for (const [i, source] of sources.entries()) {
    const [expected, actual] = [await render(source, options), await playPacked(code, i)];
    assert.ok(snr(expected.channels, actual.channels) > 60);
  }
});

test('a lone note is held, released and given its noise as in the core', async () => {
  const hiss = instrumentWith({ freq: 1 }, ({ freq }) =>
    mul(ar.BPF(ar.WhiteNoise(), mul(freq, ir.Rand(1, 2)), 0.1), fading()),
  );
  for (const instrument of [hiss, ...['bell', 'bass', 'pad'].map((name) => patchOf(example(name)))])
    await assertPacksAlike({ instrument, note: 130 }, { hold: 0.2 }, 40);
});

test('notes take their pitch in the control and the unit that the instrument names', async () => {
  const tone = (hertz) => mul(ar.SinOsc(hertz, 0), fading());
  const fromMidi = (note) => special(17, kr.UnaryOpUGen(note));
  for (const [label, instrument] of Object.entries({
    note: instrumentWith({ note: 60 }, ({ note }) => tone(fromMidi(note))),
    hz: instrumentWith({ hz: 60 }, ({ hz }) => tone(hz)),
    'a fixed hz': instrumentWith({ hz: 60 }, ({ hz }) => tone(hz), { set: { hz: 300 } }),
    named: instrumentWith({ freq: 9, key: 1 }, ({ key }) => tone(fromMidi(key)), {
      pitch: 'key',
      pitchUnit: 'midi',
    }),
    ratio: instrumentWith({ speed: 1 }, ({ speed }) => tone(mul(speed, 300)), {
      pitch: 'speed',
      pitchUnit: 'ratio',
    }),
  }))
    await assertPacksAlike(songOf(instrument, TUNE, {}, { tuning: 450 }), {}, 35, label);
});

test('notes end by their gate, by themselves, or by a fade', async () => {
  const ringing = ({ freq }) => ar.Ringz(ar.Impulse(0, 0), freq, 0.2);
  for (const [label, instrument] of Object.entries({
    bass: INSTRUMENTS.synthdef,
    linen: instrumentWith({ freq: 1, gate: 0 }, ({ freq, gate }) =>
      after(kr.Linen(gate, 0.01, 1, 0.05, 2), ar.SinOsc(freq, 0)),
    ),
    'audio rate': instrumentWith({ freq: 1, gate: 1 }, ({ freq, gate }) =>
      mul(
        ar.SinOsc(freq, 0),
        ar.EnvGen(gate, 1, 0.2, 1, 2, 0, 2, 1, -99, 1, 0.1, 1, 0, 0, 0.05, 5, -4),
      ),
    ),
    drone: instrumentWith({ freq: 1 }, ({ freq }) => ar.SinOsc(freq, 0)),
    'unused gate': instrumentWith({ freq: 1, gate: 1 }, ({ freq }) => ar.SinOsc(freq, 0)),
    'rings out': instrumentWith({ freq: 1 }, ringing),
    'detects silence': instrumentWith({ freq: 1 }, (named) =>
      after(ar.DetectSilence(ringing(named), 0.3, 0.02, 2), ringing(named)),
    ),
    'shorter when higher': instrumentWith({ freq: 1 }, ({ freq }) =>
      after(kr.Line(0, 1, binary(4, 30, freq), 2), ar.SinOsc(freq, 0)),
    ),
  }))
    await assertPacksAlike(songOf(instrument, TUNE), {}, 30, label);
});

test('volumes, slides and commands reach a note that sounds', async () => {
  const bright = { ...patchOf(example('bell')), set: { decay: 0.6 }, volume: 'bright' };
  const rows = {
    0: { note: 135, volume: 0.3 },
    2: { volume: 1, over: 4 },
    5: { instrument: { amp: 0.1 } },
    12: { note: 140, volume: 0.6, instrument: { decay: 0.3 } },
    20: 147,
  };
  await assertPacksAlike(songOf(bright, rows), {}, 30);
  const { expected, actual } = await bothRenders(
    songOf(INSTRUMENTS.synthdef, { 0: 135, 2: { slide: 23, over: 20 } }),
  );
  assert.ok(bandDistance(expected, actual) < 1);
});

test('notes with random numbers differ from one another', async () => {
  const instrument = instrumentWith({ freq: 1 }, () => mul(ar.DC(ir.Rand(1, 2)), fading(0.02)));
  const { actual } = await bothRenders(songOf(instrument, { 0: 135, 1: 135, 2: 135 }));
  const starts = [0, 2000, 4000].map((frame) => actual[0][frame]);
  assert.equal(new Set(starts).size, 3);
  assert.ok(starts.every((level) => level > 0.45 && level < 1));
});

test('an effect gets the sound on the buses that it reads', async () => {
  const dull = (signal) => ar.LPF(signal, 500);
  const stereoIn = (bus) => outputs(2, ar.In(bus));
  for (const [label, effect] of Object.entries({
    ...Object.fromEntries(
      ['reverb', 'chorus', 'echo'].map((name) => [name, patchOf(example(name))]),
    ),
    mono: effectWith({}, () => play(0, dull(ar.In(8)))),
    adds: effectWith({}, () => play(0, ...stereoIn(0).map(dull))),
    replaces: effectWith({}, () => sink(ar.ReplaceOut(0, ...stereoIn(0).map(dull)))),
    between: effectWith({ in: 0 }, (named) => play(0, ...stereoIn(named.in).map(dull))),
    fades: effectWith({ in: 0 }, (named) => sink(ar.XOut(0, 0.7, ...stereoIn(named.in).map(dull)))),
    'frees itself': effectWith({}, () => [
      sink(ar.DetectSilence(ar.In(2), 1e-4, 0.1, 2)),
      play(0, dull(ar.In(2))),
    ]),
  })) {
    const sides = patchOf(
      defFile(
        defWith({ freq: 1 }, ({ freq }) =>
          play(0, mul(ar.SinOsc(freq, 0), fading()), mul(ar.LFTri(freq, 0), fading())),
        ),
      ),
    );
    await assertPacksAlike(songOf(sides, TUNE, { effect }), {}, 35, label);
  }
});

test("the example songs' SynthDef tracks have the core's band levels", async () => {
  for (const name of ['night-market', 'tide-pool', 'four-lanterns']) {
    const [rowLen, tracks] = exampleSong(name);
    const own = tracks
      .filter(([{ engine }]) => engine === 'synthdef')
      .map(([instrument, steps, ...rest]) => [instrument, [steps.find(Boolean)], ...rest]);
    const { expected, actual } = await bothRenders([rowLen, own], { seconds: 5 });
    assert.ok(bandDistance(expected, actual) < 0.5, name);
  }
});

test('scores at random have the levels of the core', () =>
  forAll(5, anyScore(PLAYERS.filter(([{ engine }]) => engine === 'synthdef')), async (song) => {
    const { expected, actual } = await bothRenders(song);
    assert.ok(bandDistance(expected, actual) < 1);
  }));

test('what the JS target lacks takes the WASM target, and is named', async () => {
  const fileOf = (signal) => defFile({ units: [play(0, mul(signal, fading(0.05)))] });
  const { target, fallback } = await pack(fileOf(add(ar.Blip(200, 5), ar.Crackle(1.5))));
  assert.equal(target, 'wasm');
  assert.match(fallback, /its def uses Blip, Crackle/);

  const js = { target: 'js' };
  for (const [source, cause] of [
    [fileOf(binary(17, ar.SinOsc(9, 0), 5)), /operator 17 of BinaryOpUGen/],
    [fileOf(ar.Impulse(9, kr.SinOsc(1, 0))), /modulates an input of Impulse/],
    [fileOf(ar.In(kr.Line(0, 9, 1, 0))), /varies input 0 of In/],
    [songOf(INSTRUMENTS.synthdef, { 0: { note: 135, instrument: { gate: 1 } } }), /pitch or gate/],
    [
      songOf(INSTRUMENTS.synthdef, TUNE, {
        effect: effectWith({}, () => play(0, mul(ar.In(2), fading()))),
      }),
      /ends itself/,
    ],
  ])
    await assertRefused(pack(source, js), 'unsupported', cause);
});

test('what is not a number is silent', async () => {
  const { actual } = await bothRenders(
    defFile({ units: [play(0, special(31, ar.UnaryOpUGen(mul(ar.SinOsc(50, 0), 2))))] }),
    { seconds: 0.1 },
  );
  assert.ok(rms(actual[0]) > 0.1);
});

test('a note that explodes falls silent', async () => {
  const unstable = instrumentWith({ freq: 1 }, ({ freq }) =>
    mul(ar.LPF(ar.Saw(freq), mul(freq, 60)), fading()),
  );
  const { actual } = await bothRenders(songOf(unstable, { 0: 120, 10: 147 }));
  assert.ok(rms(actual[0].subarray(0, 8000)) > 0.01);
  assert.ok(peak(actual[0]) < 64);
  assert.equal(peak(actual[0].subarray(21000)), 0);
});

const CENSUS = join(CORPUS, '../specs/ugen-census.tsv');

test('it has each of the 80 most used UGens that the core has', {
  skip: !existsSync(CENSUS),
}, () => {
  const inCore = ugenFamilies().flatMap(([, names]) => names);
  const lacking = mostUsed(readFileSync(CENSUS, 'utf8'))
    .slice(0, 80)
    .filter((name) => !UGENS[name]);
  assert.deepEqual(lacking, ['FM7', 'DigitalIO']);
  assert.ok(lacking.every((name) => !inCore.includes(name)));
});

test(
  "a quarter of the corpus's defs, where it holds them, sound as in the core",
  NEEDS_CORPUS,
  async () => {
    const folder = join(CORPUS, 'synthdef');
    const dry = songOf(patchOf(example('bell'), { variant: 'marimba' }), { 0: 135, 4: 147 });
    let held = 0;
    const names = readdirSync(folder).filter((one) => /^(sonic-pi-|u_).*\.scsyndef$/.test(one));
    for (const name of names.sort().filter((_, i) => i % 4 === 0)) {
      const file = readFileSync(join(folder, name));
      const source = name.includes('fx_')
        ? [dry[0], [[...dry[1][0].slice(0, 3), { effect: patchOf(file) }]]]
        : file;
      const both = await bothRenders(source, { seconds: 0.5 }).catch((error) => {
        if (error.code !== 'unsupported') throw error;
      });
      if (!both) continue;
      const { expected, actual } = both;
      // The order of audio-rate LFNoise's numbers, and PinkNoise's first ones, are the script's own.
      const isNear = /lfnoise|pink|pnoise/.test(name)
        ? bandDistance(expected, actual) < 6
        : !(snr(expected, actual) < 30);
      assert.ok(isNear, name);
      held++;
    }
    assert.ok(held >= 25, `${held} defs`);
  },
);
