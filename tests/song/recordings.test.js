// Repeated notes are recorded once, which must never be heard.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render, stream, synthdefInstrument } from '../../js/index.js';
import { assertSameSound, peak } from '../support/audio.js';
import { ar, defFile, kr, mul, play } from '../support/defs.js';
import { INSTRUMENTS } from '../support/scores.js';

const ROW = 8192;
const PHRASE_ROWS = 8;
const PHRASE = ROW * PHRASE_ROWS;

const defOf = (signal) =>
  synthdefInstrument(defFile({ controls: { freq: 440 }, units: [play(0, signal)] }));
const fading = (signal) => mul(signal, ar.Line(0.5, 0, 0.5, 2));

const songOf = (instrument, phrases) => [
  ROW,
  [[instrument, phrases.map((_, i) => i + 1), phrases]],
  { patternRows: PHRASE_ROWS, seconds: (phrases.length * PHRASE) / 44100 + 0.01 },
];
const phraseAt = (channels, index) =>
  channels.map((samples) => samples.subarray(index * PHRASE, (index + 1) * PHRASE));

const PLAIN = [147, 0, -1];
const PHRASES = [
  PLAIN,
  PLAIN,
  [147, -1],
  [147, { slide: 3, over: 1 }, -1],
  [147, { volume: 0.2 }, -1],
  [{ note: 147, volume: 0.5 }, 0, -1],
  [147, 0, { note: -1, slide: 2 }],
  [140, 0, -1],
  [147, -1],
  PLAIN,
];

const PLAYED = {
  'a def with a gate': INSTRUMENTS.synthdef,
  'a def that takes the volume': { ...INSTRUMENTS.synthdef, volume: 'cutoff' },
  'a def with no gate': await defOf(fading(ar.SinOsc(kr.Control(), 0))),
  'a Jagex effect': INSTRUMENTS.jagex,
};

for (const [name, instrument] of Object.entries(PLAYED)) {
  test(`${name} plays each phrase as it would alone`, async () => {
    const { channels } = await render(songOf(instrument, PHRASES));
    for (const [index, phrase] of PHRASES.entries()) {
      const alone = phraseAt((await render(songOf(instrument, [phrase]))).channels, 0);
      assert.ok(peak(alone[0]) > 0.01);
      assertSameSound(phraseAt(channels, index), alone);
    }
  });

  test(`${name} is not spoilt by seeks that leave a note half recorded`, async () => {
    const song = songOf(instrument, PHRASES);
    const reader = await stream(song);
    for (const frame of [0, PHRASE + 5000, 1000]) {
      reader.seek(frame);
      reader.read([new Float32Array(700), new Float32Array(700)]);
    }
    reader.seek(0);
    const channels = [new Float32Array(reader.frames), new Float32Array(reader.frames)];
    reader.read(channels);
    reader.close();
    assertSameSound(channels, (await render(song)).channels);
  });
}

test('each note of a def has its own noise, even if that starts late', async () => {
  const late = ar.TRand(0.1, 1, ar.Line(-1, 1, 0.2, 0));
  const { channels } = await render(songOf(await defOf(fading(late)), Array(4).fill([147])));
  const levels = [0, 1, 2, 3].map((index) => phraseAt(channels, index)[0][ROW]);
  assert.equal(new Set(levels).size, 4);
});
