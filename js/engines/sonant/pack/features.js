// Finds what the player must be able to do, and lays its data out in rows of settings.

import { termsOf, valuesIn } from '../../../base/code-table.js';
import { NOTE_OFF } from '../../../song/score.js';
import { writeNotes } from './notes.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { HeardTrack, HeardPiece } from './heard.js'
 *
 * @typedef {Record<string, Term | undefined>} Row undefined where any value sounds the same
 * @typedef {ReturnType<typeof featuresOf>} Features
 */

export const PIECE_COLUMNS = ['rowFrames', 'frames', 'loopRow', 'loopRows'];

/** Settings that tend to repeat together stand together. */
export const TRACK_COLUMNS =
  `
  pitch1 detune1 bends1 wave1 volume1 pitch2 detune2 bends2 wave2 volume2 noise
  attack release noteFrames master filter cutoff resonance echoHalfRows echoAmount
  panSpeed panAmount lfoOnPitch addsLfo lfoOnCutoff lfoSpeed lfoAmount lfoWave neverRepeats
  leftLevel rightLevel notes
`.match(/\w+/g) ?? [];

/**
 * Tracks that lack a feature which others have get it too, in a way that cannot be heard. That
 * saves the player from asking.
 * @param {HeardTrack['settings']} settings
 * @param {(name: string) => boolean} someHave
 */
export function withUniformFeatures(settings, someHave) {
  const uniform = { ...settings };
  // A high-pass filter at 0 Hz lets everything through.
  if (!settings.filter && someHave('filter')) {
    Object.assign(uniform, { filter: 1, cutoff: 0, resonance: 255 });
  }
  // An LFO with no swing stays at one half.
  if (!settings.lfoOnCutoff && someHave('lfoOnCutoff') && !someHave('lfoOnPitch')) {
    Object.assign(uniform, { lfoOnCutoff: 1, lfoAmount: 0, cutoff: 2 * Number(uniform.cutoff) });
  }
  // Notes are cached by the phase of the LFO, so an idle one must stand still.
  if (!uniform.lfoAmount) uniform.lfoSpeed = 0;
  return uniform;
}

/** @param {HeardPiece[]} heard */
export function featuresOf(heard, isStreamed = false) {
  const heardTracks = heard.flatMap((heardPiece) => heardPiece.heardTracks);
  const notes = [...new Set(heardTracks.flatMap(({ rows }) => rows))];
  const lowestNote = Math.min(...notes.filter((note) => note > 0));
  const isSequenced =
    isStreamed ||
    heard.some((heardPiece) => heardPiece.heardTracks.length > 1) ||
    heardTracks.some(({ rows }) => rows.findLastIndex(Boolean) > 0);
  /** @param {string} name */
  const someHave = (name) => heardTracks.some(({ settings }) => settings[name]);

  /** @type {(heardTrack: HeardTrack) => Row} */
  const rowOf = ({ settings, rows }) => {
    const row = withUniformFeatures(settings, someHave);
    const transposition = isSequenced ? lowestNote - 1 : rows[0];
    for (const name of ['pitch1', 'pitch2']) {
      if (row[name] !== undefined) row[name] += transposition;
    }
    if (!isSequenced) return row;
    return { ...row, notes: writeNotes(rows.map((n) => (n > 0 ? n - transposition : n))) };
  };
  const pieces = heard.map((heardPiece) => ({
    ...heardPiece,
    tracks: heardPiece.heardTracks.map(rowOf),
  }));
  const tracks = pieces.flatMap((piece) => piece.tracks);
  const sizes = heard.map(({ heardTracks: _, ...size }) => size);
  const echoFrames = heard.flatMap(({ heardTracks, rowFrames }) =>
    heardTracks.flatMap(({ settings: { echoHalfRows } }) =>
      echoHalfRows === undefined ? [] : Math.floor((echoHalfRows * rowFrames) / 2),
    ),
  );
  return {
    /** For each piece, a row of its own and the rows of its tracks. */
    pieces: pieces.map(({ tracks }, i) => ({ row: /** @type {Row} */ (sizes[i]), tracks })),
    /** @type {Record<string, Term>} */
    terms: {
      ...termsOf(sizes, PIECE_COLUMNS),
      ...termsOf(tracks, TRACK_COLUMNS),
      note: isSequenced ? 'note' : 0,
      start: isSequenced ? 'start' : 0,
    },
    /** @param {string} name */
    valuesOf: (name) => valuesIn(tracks, name),
    /** If not, each piece is one note. */
    isSequenced,
    /** If so, the arrays start at the present row. */
    isStreamed,
    hasNoteOffs: notes.includes(NOTE_OFF),
    hasUnstableFilter: heardTracks.some(({ isUnstable }) => isUnstable),
    hasInstantEcho: echoFrames.includes(0),
    longestEchoFrames: Math.max(0, ...echoFrames),
  };
}
