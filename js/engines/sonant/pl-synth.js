// What pl_synth can take of a piece: a link that its tracker opens, and structs for its C library.

import { KilotoneError, warnOnce } from '../../base/error.js';
import { extensionsOf, songExtensionsOf } from '../../song/features.js';
import { songToJs } from '../../song/text.js';
import { ADDED_LFO, LFO_ON_PITCH, SONANT_FIELDS } from './instrument.js';
import { songToC, soundToC } from './structs.js';

/**
 * @import { Piece } from '../engine.js'
 * @import { Song } from '../../song/score.js'
 */

/** The fields of pl_synth_t that have 32 bits. The others have 8. */
const WIDE_FIELDS = /^env_|^fx_freq/;

/** A song is still itself without these. */
const DROPPED = ['tuning', 'seconds'];

/** @param {any} values a Sonant instrument */
const addsLfo = (values) => values[LFO_ON_PITCH] === ADDED_LFO;

/**
 * The piece as a plain song. Its names, its loop point, its tuning, its stated length and its sound
 * effects are left out.
 * @param {Piece} piece
 * @returns {Song}
 */
function plainSongOf(piece) {
  if (piece.kind !== 'song' && piece.kind !== 'instrument') {
    throw new KilotoneError(
      'unsupported',
      `pl_synth plays only Sonant songs, and this is ${piece.kind}`,
    );
  }
  /** @type {Song} */
  const [rowLen, tracks] =
    piece.kind === 'song' ? piece.song : [piece.rowLen, [[piece.instrument, [1], [[piece.note]]]]];
  const obstacles = tracks.flatMap((track, i) => {
    const extensions = extensionsOf(track);
    return extensions.length ? [`track ${i + 1} (${extensions.join(', ')})`] : [];
  });
  const own = piece.kind === 'song' ? songExtensionsOf(piece.song) : [];
  obstacles.unshift(
    ...own.filter((name) => !DROPPED.includes(name)).map((name) => `the song's ${name}`),
  );
  if (obstacles.length) {
    throw new KilotoneError('unsupported', `pl_synth cannot play ${obstacles.join(', ')}`);
  }
  return [
    rowLen,
    tracks.map(([instrument, sequence, patterns]) => [
      addsLfo(instrument) ? instrument.with(LFO_ON_PITCH, 1) : instrument,
      sequence,
      patterns,
    ]),
  ];
}

/** @param {Piece} piece */
function warnOfLosses(piece) {
  const { loop, tuning, seconds, sounds } = (piece.kind === 'song' && piece.song[2]) || {};
  if (loop)
    warnOnce(piece, `pl_synth's formats have no loop point, so row ${loop} is not kept as one`);
  if (tuning) warnOnce(piece, `pl_synth has one tuning, so A is 434 Hz there and not ${tuning}`);
  if (seconds !== undefined)
    warnOnce(
      piece,
      `in pl_synth a song lasts until its last echo fades, and not ${seconds} seconds`,
    );
  const instruments =
    piece.kind === 'song' ? piece.song[1].map(([one]) => one) : [Object(piece).instrument];
  for (const [i, instrument] of instruments.entries()) {
    const place = piece.kind === 'song' ? `track ${i + 1}: ` : '';
    if (addsLfo(instrument))
      warnOnce(
        piece,
        `${place}pl_synth multiplies the pitch by the LFO where this adds it, so it will sound different`,
      );
  }
  if (sounds) warnOnce(piece, "pl_synth's formats have no place for the song's sound effects");
}

/** The array that its links hold. @param {Piece} piece */
export function toPlSynthText(piece) {
  const song = plainSongOf(piece);
  warnOfLosses(piece);
  return songToJs(song);
}

/** @param {Piece} piece */
export function toPlSynthC(piece) {
  // kilotone's own struct keeps it.
  if (piece.kind === 'song' && piece.song[2]?.tuning)
    throw new KilotoneError('unsupported', "pl_synth's C struct has no tuning");
  const song = plainSongOf(piece);
  const instruments = song[1].map(([instrument]) => /** @type {number[]} */ (instrument));
  instruments.forEach((values, track) => {
    const index = values.findIndex(
      (value, i) => value % 1 || value < 0 || (value > 255 && !WIDE_FIELDS.test(SONANT_FIELDS[i])),
    );
    if (index < 0) return;
    const field = `track ${track + 1}: ${SONANT_FIELDS[index]} is ${values[index]}`;
    throw new KilotoneError('unsupported', `${field}, which does not fit pl_synth's C struct`);
  });
  warnOfLosses(piece);
  return piece.kind === 'instrument'
    ? soundToC({ ...piece, instrument: instruments[0] })
    : songToC(song);
}
