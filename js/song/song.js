// kilotone's song: pl_synth's array, with other engines, richer rows and extras. See docs/songs.md.

import {
  checkInteger,
  checkList,
  checkNumber,
  checkVersion,
  isRecord,
  show,
} from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { MAX_KNOBS } from '../base/limits.js';
import { cellsOf, checkRow } from './cells.js';
import { checkSongExtras, checkTrackExtras } from './extras.js';
import { hasRichRows, inOldestForm } from './features.js';
import { checkInstrument, engineName, instrumentType } from './instruments.js';
import { isKit } from './kit.js';
import { checkTracks, LARGEST_WORD, PATTERN_ROWS } from './score.js';
import { Timeline } from './timeline.js';

/**
 * @import { Engines, InstrumentType } from './instruments.js'
 * @import { Instrument, Song, Track } from './score.js'
 */

export const SONG_VERSION = 2;

/**
 * @param {InstrumentType} type
 * @param {Instrument} instrument
 * @returns {import('./score.js').CheckRow} for the rows of one track
 */
function rowChecker(type, instrument) {
  const names = new Set();
  /** @type {import('./cells.js').CheckChange} */
  const checkChange = (name, value, place) => {
    if (!type.change) {
      const cause = `a ${engineName(instrument)} instrument has no value that a command can set`;
      throw new KilotoneError('invalid', `${place} sets ${show(name)}, but ${cause}`);
    }
    type.change(instrument, name, value, place);
    if (names.add(name).size > MAX_KNOBS) {
      const limit = `the limit is ${MAX_KNOBS} for a track`;
      throw new KilotoneError('limit', `${place} sets one value too many: ${limit}`);
    }
  };
  return (row, place) => checkRow(row, place, checkChange);
}

/**
 * What is written in a track and will not be heard.
 * @param {InstrumentType} type
 * @param {Track} track
 */
function unheardIn(type, track) {
  const [instrument, , patterns] = track;
  if (!isKit(instrument) && !(type.noteFrames && hasRichRows(track))) return undefined;
  const cells = patterns.flat().flatMap((row) => (row ? cellsOf(row) : []));
  if (!isKit(instrument)) {
    const slides = cells.some((cell) => 'slide' in cell);
    return slides ? `${engineName(instrument)} notes cannot slide, so they keep their pitch` : '';
  }
  const notes = new Set(cells.map(({ note = 0 }) => note));
  const lacking = [...notes].filter((note) => note > 0 && !(note in instrument.notes));
  return lacking.length > 0 && `the kit has no sound for note ${lacking.join(', ')}`;
}

/**
 * Returns a copy in normal form: no holes, no defaults, the oldest version that holds it, and no
 * extras at all in a song that pl_synth can play.
 * @param {Engines} engines
 * @param {unknown[]} value
 * @param {string[]} warnings
 * @returns {Song}
 */
export function checkSong(engines, value, warnings) {
  const given = value[2] ?? {};
  // First, since a newer song may break any other rule.
  if (isRecord(given)) checkVersion(given.version ?? 1, 'the song', SONG_VERSION);
  checkList(value, 'the song', 3, 'parts');
  const rowLen = checkNumber(value[0] ?? 0, 'the row length', 1, LARGEST_WORD);
  const extras = checkSongExtras(engines, given, warnings);
  const tracks = checkTracks(
    value[1],
    warnings,
    checkInstrument.bind(null, engines),
    (instrument) => rowChecker(instrumentType(engines, instrument), instrument),
    extras.patternRows ?? PATTERN_ROWS,
  );
  tracks.forEach((track, i) => {
    const place = `track ${i + 1}`;
    const fourth = /** @type {unknown[][]} */ (value[1])[i]?.[3];
    const own = checkTrackExtras(engines, fourth ?? {}, place, warnings);
    if (Object.keys(own).length) track.push(own);
    const unheard = unheardIn(instrumentType(engines, track[0]), track);
    if (unheard) warnings.push(`${place}: ${unheard}`);
  });
  if (extras.loop) {
    const { rows } = new Timeline([rowLen, tracks, extras]);
    checkInteger(extras.loop, 'the loop row', 0, Math.max(rows - 1, 0));
  }
  return inOldestForm(engines, [rowLen, tracks, extras]);
}
