// The ways in which Sonant songs and instruments are written as data, beside the song array itself.

import { checkRecord, isRecord } from '../../base/check.js';
import { isTrackList } from '../../song/score.js';
import { GUESS, INSTRUMENT, SONG, STATED } from '../priorities.js';
import { SONANT_FIELDS } from './instrument.js';
import {
  fromCInstrument,
  fromCSong,
  fromLegacyInstrument,
  fromLegacySong,
  fromOlderPlayer,
  fromQ1k3,
} from './legacy.js';

/** @import { Draft, Form } from '../engine.js' */

const PLACE = 'the instrument';

/** Of a lone instrument, in the players before pl_synth. */
const OLDER_ROW_LEN = 5605;

// A shorter list has no envelope, so it can only be some other list of numbers.
const FEWEST_VALUES = 14;

/** @param {unknown} value */
const isContainer = (value) => Array.isArray(value) || isRecord(value);

/** @param {unknown} value */
const isNumbers = (value) =>
  Array.isArray(value) &&
  value.length >= FEWEST_VALUES &&
  !value.some(isContainer) &&
  value.some((item) => typeof item === 'number');

/** What tells an instrument from a program's other lists of numbers. @param {any[]} values */
function isAudible(values) {
  if (values.length > SONANT_FIELDS.length) return false;
  const field = (/** @type {string} */ name) => values[SONANT_FIELDS.indexOf(name)] ?? 0;
  const waveforms = ['osc1_waveform', 'osc2_waveform'].map(field);
  const times = ['env_attack', 'env_sustain', 'env_release'].map(field);
  return (
    field('env_master') >= 1 &&
    waveforms.every((waveform) => [0, 1, 2, 3].includes(waveform)) &&
    times.every(Number.isInteger) &&
    times.some((frames) => frames > 0)
  );
}

/** @type {Form['read']} */
const readList = ({ value }) => ({ kind: 'instrument', instrument: value });

/** @param {unknown} value */
const hasNamedValues = (value) => isRecord(value) && SONANT_FIELDS.some((name) => name in value);

/** @type {(sound: Record<string, any>) => Draft} */
const legacySound = ({ instrument, note, rowLen }) => ({
  kind: 'instrument',
  instrument: fromLegacyInstrument(instrument, PLACE),
  note,
  rowLen: rowLen ?? OLDER_ROW_LEN,
});

/** @type {Form} */
const q1k3Song = {
  priority: SONG,
  matches: ({ value }) =>
    Array.isArray(value) && value.length === 4 && !isContainer(value[0]) && isTrackList(value[3]),
  read: ({ value }) => ({ kind: 'song', song: fromQ1k3(value) }),
};

/** @type {Form[]} */
export const FORMS = [
  {
    priority: SONG,
    matches: ({ value }) => isRecord(value) && 'songData' in value,
    read: ({ value }) => ({ kind: 'song', song: fromLegacySong(value) }),
  },
  {
    priority: SONG,
    matches: ({ value }) => isRecord(value) && 'tracks' in value && 'row_len' in value,
    read: ({ value }) => ({ kind: 'song', song: fromCSong(value) }),
  },
  q1k3Song,
  { ...q1k3Song, callee: /^audio_create_song$/ },
  {
    priority: INSTRUMENT,
    matches: ({ value }) => isRecord(value) && 'synth' in value && !('sequence' in value),
    read: ({ value: { synth, note, row_len: rowLen } }) => ({
      kind: 'instrument',
      instrument: fromCInstrument(synth),
      note,
      rowLen,
    }),
  },
  {
    priority: INSTRUMENT,
    matches: ({ value }) => hasNamedValues(value),
    read: ({ value }) => legacySound({ instrument: value }),
  },
  {
    // Before the same wrapper with an instrument of today.
    priority: INSTRUMENT - 1,
    rank: INSTRUMENT,
    matches: ({ value }) => isRecord(value) && hasNamedValues(value.instrument),
    read: ({ value }) =>
      legacySound(checkRecord(value, 'the sound', ['instrument', 'note', 'rowLen'])),
  },
  {
    priority: STATED,
    rank: INSTRUMENT,
    callee: /^audio_create_sound$/,
    matches: ({ value }) => Array.isArray(value[1]),
    read: ({ value: [note, instrument, rowLen] }) => ({
      kind: 'instrument',
      instrument: fromOlderPlayer(instrument, PLACE, { addsLfo: false }),
      note,
      rowLen: rowLen ?? OLDER_ROW_LEN,
    }),
  },
  {
    priority: INSTRUMENT,
    matches: ({ value }) => isNumbers(value) && isAudible(value),
    read: readList,
  },
  { priority: GUESS, matches: ({ value }) => isNumbers(value), read: readList },
];
