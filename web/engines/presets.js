// The presets of every engine, the kits, and the song that the tracker starts with.

import { checkInstrument } from '../../js/engines/index.js';
import { bankDrums, bankVoices, FAMILIES, kitOf } from '../../js/midi/bank/index.js';
import { engineName } from '../../js/song/instruments.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { unwrapSound } from '../../js/song/sound.js';
import { noteIn, noteOfMidi, rowLenOf } from '../model/notes.js';
import { fromArray } from '../model/song.js';
import { remembered, setIn } from '../model/values.js';
import { ENGINE_NAMES, ENGINE_VIEWS } from './index.js';

/**
 * @import { Instrument } from '../../js/song/score.js'
 *
 * @typedef {object} Preset
 * @property {string} name
 * @property {string} family
 * @property {Instrument} instrument in normal form
 * @property {number} [program] the nearest of General MIDI
 */

/** @type {(name: string, family: string, given: unknown) => Preset} */
function presetOf(name, family, given) {
  const first = FAMILIES.includes(family) ? 8 * FAMILIES.indexOf(family) : undefined;
  const program = PROGRAMS.get(name) ?? first;
  return { name, family, program, instrument: checkInstrument(given, name, []) };
}

const PROGRAMS = new Map(bankVoices().map(({ name, programs }) => [name, programs[0]]));

const SINGLES = ENGINE_VIEWS.flatMap(({ presets }) => Object.entries(presets)).flatMap(
  ([family, members]) => Object.entries(members).map(([name, one]) => presetOf(name, family, one)),
);

/** @typedef {[key: number, preset: string, volume?: number, semitones?: number]} Drum */

/** @type {(tom: string) => Drum[]} */
const toms = (tom) => [
  [41, tom, 1, -5],
  [45, tom],
  [48, tom, 1, 5],
];

/** On General MIDI's keys, so that kits can be swapped and exported. @type {(...drums: Drum[]) => object} */
const kit = (...drums) => ({
  engine: 'kit',
  notes: Object.fromEntries(
    drums.map(([key, preset, volume, semitones = 0]) => {
      const instrument = SINGLES.find(({ name }) => name === preset)?.instrument;
      return [noteOfMidi(key), { instrument, volume, note: DEFAULT_NOTE + semitones }];
    }),
  ),
});

const HAT_VOLUME = 0.4;

/** The bank's kicks are louder than its voices. */
const midiKit = [35, 36].reduce(
  (drums, key) => setIn(drums, ['notes', noteOfMidi(key), 'volume'], 0.8),
  kitOf(bankDrums()),
);

const KITS = {
  'Synth kit': kit([36, 'Kick'], [38, 'Snare'], [42, 'Hi-hat', HAT_VOLUME], ...toms('Tom')),
  'Chip kit': kit(
    [36, 'Chip kick'],
    [38, 'Chip snare'],
    [42, 'Chip hat', HAT_VOLUME],
    ...toms('Chip tom'),
  ),
  'Club kit': kit(
    [36, 'Club kick'],
    [38, 'Club snare'],
    [39, 'Club clap'],
    [42, 'Club hat', HAT_VOLUME],
    [46, 'Open hat', HAT_VOLUME],
  ),
  'General MIDI kit': midiKit,
};

export const CATALOGUE = [
  ...SINGLES,
  ...Object.entries(KITS).map(([name, instrument]) => presetOf(name, 'Kits', instrument)),
];

/** In the order in which they are listed. */
export const PRESET_FAMILIES = ['Kits', 'Drums', ...FAMILIES];

/** The instruments, by name. */
export const PRESETS = new Map(CATALOGUE.map(({ name, instrument }) => [name, instrument]));

/** The first preset of each engine. @type {Record<string, Preset>} */
export const STARTING_PRESETS = Object.fromEntries(
  CATALOGUE.toReversed().map((preset) => [engineName(preset.instrument), preset]),
);

/** Those that have every word in their name, family or engine.
 * @type {(presets: Preset[], query: string) => Preset[]} */
export function searchPresets(presets, query) {
  const words = query.toLowerCase().split(/\s+/);
  return presets.filter(({ name, family, instrument }) => {
    const bank = PROGRAMS.has(name) ? 'General MIDI' : '';
    const text = [name, family, ENGINE_NAMES[engineName(instrument)], bank].join().toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** A note that suits it. @param {Preset} preset */
export const typicalNote = ({ family }) =>
  noteIn({ Bass: 2, Pipe: 5, Drums: 5, 'Sound effects': 5 }[family] ?? 4, 0);

// By an instrument's JSON, which its normal form makes unique.
const NAMES = new Map(CATALOGUE.map(({ name, instrument }) => [JSON.stringify(instrument), name]));
const DRUM_NAMES = new Map(
  bankDrums().map(({ name, note, instrument }) => [
    JSON.stringify([checkInstrument(instrument, name, []), note]),
    name,
  ]),
);

/** Its preset, or else its engine. @type {(instrument: Instrument) => string} */
export const nameOf = remembered(
  (instrument) => NAMES.get(JSON.stringify(instrument)) ?? ENGINE_NAMES[engineName(instrument)],
);

/** Of a kit's sound. General MIDI's drums share instruments, and differ by note.
 * @type {(sound: import('../../js/song/score.js').Sound) => string} */
export const drumName = remembered((sound) => {
  const { instrument, note } = unwrapSound(sound);
  return DRUM_NAMES.get(JSON.stringify([instrument, note])) ?? nameOf(instrument);
});

/** @param {import('../model/song.js').Track} track */
export const trackName = ({ name, instrument }) => name || nameOf(instrument);

const NEW_SONG_PRESETS = ['Soft lead', 'Round bass', 'Kick', 'Snare', 'Hi-hat'];

/** Its volume leaves room for five tracks and their chords. */
const NEW_SONG = { tuning: 440, volume: 0.5 };

export const newSong = () =>
  fromArray([
    rowLenOf(120, NEW_SONG),
    NEW_SONG_PRESETS.map((name) => [
      /** @type {Instrument} */ (PRESETS.get(name)),
      [],
      [],
      { name, volume: name === 'Hi-hat' ? HAT_VOLUME : 1 },
    ]),
    NEW_SONG,
  ]);

/** What a new track plays. */
export const [FIRST_PRESET] = PRESETS.values();
