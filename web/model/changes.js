// Keeps a track's commands to those that its instrument takes, so that the song always loads.

import { KilotoneError } from '../../js/base/error.js';
import { MAX_KNOBS } from '../../js/base/limits.js';
import { ENGINES } from '../../js/engines/index.js';
import { cellsOf, rowOf } from '../../js/song/cells.js';
import { instrumentType } from '../../js/song/instruments.js';
import { remembered } from './values.js';

/**
 * @import { Instrument, Pattern } from '../../js/song/score.js'
 * @import { Track } from './song.js'
 */

/** What a pattern sets in the instrument. @type {(pattern: Pattern) => [string, number][]} */
export const changesIn = remembered((pattern) =>
  pattern.flatMap((row) =>
    typeof row === 'object'
      ? cellsOf(row).flatMap((cell) => Object.entries(cell.instrument ?? {}))
      : [],
  ),
);

/**
 * Throws unless a command can set this value.
 * @type {(instrument: Instrument, name: string, value: unknown, place: string) => void}
 */
export function checkChange(instrument, name, value, place) {
  const { change } = instrumentType(ENGINES, instrument);
  if (!change) throw new KilotoneError('invalid', 'commands cannot set values of this instrument');
  change(instrument, name, value, place);
}

/**
 * The track without the commands that its instrument refuses, and the names in those.
 * @param {Track} track
 */
export function withFittingCommands(track) {
  /** @type {Set<string>} */
  const refused = new Set();
  const taken = new Set();
  /** @type {Map<string, boolean>} */
  const verdicts = new Map();
  /** @param {[string, number]} change */
  const fits = (change) => {
    const key = change.join();
    if (!verdicts.has(key)) {
      try {
        checkChange(track.instrument, ...change, '');
        taken.add(change[0]);
        verdicts.set(key, true);
      } catch {
        refused.add(change[0]);
        verdicts.set(key, false);
      }
    }
    return verdicts.get(key);
  };
  /** @param {import('../../js/song/score.js').Cell} cell */
  const fitted = (cell) => ({
    ...cell,
    instrument: Object.fromEntries(Object.entries(cell.instrument ?? {}).filter(fits)),
  });
  const patterns = track.patterns.map((pattern) =>
    changesIn(pattern).every(fits)
      ? pattern
      : pattern.map((row) => rowOf(cellsOf(row).map(fitted))),
  );
  if (taken.size > MAX_KNOBS)
    throw new KilotoneError(
      'limit',
      `the limit is ${MAX_KNOBS} values that a track's commands set`,
    );
  return { track: refused.size ? { ...track, patterns } : track, refused: [...refused] };
}
