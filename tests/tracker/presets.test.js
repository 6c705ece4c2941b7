import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render } from '../../js/index.js';
import { bankDrums, bankVoices } from '../../js/midi/bank/index.js';
import { engineName } from '../../js/song/instruments.js';
import { isKit } from '../../js/song/kit.js';
import { ENGINE_VIEWS } from '../../web/engines/index.js';
import {
  CATALOGUE,
  drumName,
  nameOf,
  PRESET_FAMILIES,
  PRESETS,
  searchPresets,
} from '../../web/engines/presets.js';
import { freeKey, keysOf, withKeysSwapped } from '../../web/model/kits.js';
import { loudness } from '../midi/sound.js';
import { amplitudeAt, decibels, peak } from '../support/audio.js';

const A4 = 144;
const [KICK, SNARE] = [111, 113];
const UNPITCHED = ['Kits', 'Drums', 'Sound effects'];

/** One held note on a track, at A = 440. */
const play = async (instrument, note) =>
  (await render([5513, [[instrument, [1], [[note]]]], { tuning: 440 }], { seconds: 1.8 })).channels;

test('there are over 100 presets in known families, of every engine, with all of General MIDI', () => {
  assert.ok(CATALOGUE.length >= 100);
  assert.equal(PRESETS.size, CATALOGUE.length, 'two have one name');
  for (const { name, family, instrument } of CATALOGUE) {
    assert.ok(PRESET_FAMILIES.includes(family), name);
    assert.equal(nameOf(instrument), name);
  }
  for (const { name } of ENGINE_VIEWS)
    assert.ok(
      CATALOGUE.filter(({ instrument }) => engineName(instrument) === name).length > 5,
      name,
    );
  for (const { name, programs } of bankVoices())
    assert.equal(CATALOGUE.find((preset) => preset.name === name).program, programs[0]);
  const drums = Object.values(PRESETS.get('General MIDI kit').notes);
  assert.deepEqual(
    drums.map(drumName),
    bankDrums().map(({ name }) => name),
  );
});

test('levels agree within 3 dB: of every preset at A-4, and of the kits’ kicks and snares', async () => {
  const levels = [];
  for (const { name, instrument } of CATALOGUE) {
    for (const note of isKit(instrument) ? [KICK, SNARE] : [A4]) {
      const channels = await play(instrument, note);
      const [left, right] = channels.map((samples) => 10 ** (loudness(samples) / 10));
      levels.push([10 * Math.log10((left + right) / 2), name]);
      assert.ok(Math.max(...channels.map(peak)) < 0.65, `${name} leaves no headroom`);
    }
  }
  levels.sort(([a], [b]) => a - b);
  assert.ok(levels.at(-1)[0] - levels[0][0] < 3, `from ${levels[0]} to ${levels.at(-1)}`);
});

test('a pitched preset sounds A-4 at 440 Hz', async () => {
  for (const { name, family, instrument } of CATALOGUE) {
    if (UNPITCHED.includes(family) || name === 'Reverse cymbal') continue;
    const [samples] = await play(instrument, A4);
    const loudest = samples.indexOf(samples.reduce((most, x) => Math.max(most, x)));
    const from = Math.min(loudest, samples.length - 8192);
    const part = samples.subarray(from, from + 8192);
    const at = (multiple) => decibels(amplitudeAt(part, 44100, 440 * multiple));
    assert.ok(at(1) > Math.max(...[2, 3, 4, 5, 6].map(at)) - 20, `${name} sounds high`);
    // An arpeggio has the fifth, which is otherwise the sign of a note an octave down.
    const below = [1 / 8, 1 / 4, 1 / 2, ...(/arpeggio/.test(name) ? [] : [3 / 2])];
    assert.ok(Math.max(...below.map(at)) < at(1) - 15, `${name} sounds low`);
    assert.ok(at(1) > Math.max(at(2 ** (1 / 12)), at(2 ** (-1 / 12))), `${name} is out of tune`);
  }
});

test('every preset comes to an end, with no warning', async () => {
  for (const { name, instrument } of CATALOGUE) {
    const { channels, rate, warnings } = await render({
      instrument,
      note: isKit(instrument) ? KICK : A4,
    });
    assert.ok(channels[0].length < 12 * rate, `${name} lasts too long`);
    assert.deepEqual(warnings, []);
  }
});

test('a search takes words of the name, the family and the engine, in any order and case', () => {
  const found = (query) => searchPresets(CATALOGUE, query).map(({ name }) => name);
  assert.deepEqual(found(' zzfx  BASS '), ['Triangle bass', 'Rubber bass']);
  assert.ok(found('reed').includes('Oboe'));
  assert.equal(found('general midi').length, bankVoices().length + 1);
  assert.equal(found('').length, CATALOGUE.length);
  assert.deepEqual(found('(.*'), []);
});

test('a kit’s sound moves to another note without the loss of what was there', () => {
  const kit = PRESETS.get('Club kit');
  const swapped = withKeysSwapped(kit, KICK, SNARE);
  assert.deepEqual(
    [swapped.notes[SNARE], swapped.notes[KICK]],
    [kit.notes[KICK], kit.notes[SNARE]],
  );
  assert.deepEqual(keysOf(withKeysSwapped(kit, KICK, 255)), [...keysOf(kit).slice(1), 255]);
  assert.equal(freeKey(kit, SNARE), SNARE + 2);
  assert.equal(freeKey(withKeysSwapped(kit, KICK, 255), 255), 1);
});
