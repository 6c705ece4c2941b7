// Writes a song or a lone instrument back as SoundBox's data, or says what is in the way.

import { KilotoneError } from '../../base/error.js';
import { cellsOf } from '../../song/cells.js';
import { engineName } from '../../song/instruments.js';
import { PATTERN_ROWS, SONG_RATE } from '../../song/score.js';
import { withoutTrailingZeros } from '../../song/text.js';
import { COLUMNS, TUNING } from './import.js';
import { listOf, noteFrames } from './instrument.js';
import { SBOX_LIMITS, writeSbox } from './sbox.js';
import { VALUES } from './values.js';

/**
 * @import { InstrumentPiece, SongPiece } from '../../song/piece.js'
 * @import { Song } from '../../song/score.js'
 * @import { Patch } from './instrument.js'
 *
 * @typedef {{ songData: { i: number[], p: number[], c: { n: number[], f: number[] }[] }[],
 *   rowLen: number, patternLen: number, endPattern: number, numChannels: number }} Data
 * @typedef {(obstacle: string) => void} Obstruct
 */

const MOST_NAMED_OBSTACLES = 6;

/** What changes the sound, by its field, as a message calls it. @type {Record<string, string>} */
const LACKING = {
  stepRows: 'steps of their own length',
  swing: 'swing',
  tempo: 'changes of tempo',
  volume: 'a volume',
  pan: 'a pan',
  effect: 'an effect',
  delay: 'a delay',
  cut: 'a note-off',
  slide: 'a slide',
  track: "a command for the track's fader",
};

/** @type {(fields: object) => string[]} */
const lackingIn = (fields) => Object.keys(fields).flatMap((name) => LACKING[name] ?? []);

/**
 * @param {any[]} rows
 * @param {(obstacle: string, row: number) => void} obstruct
 */
function exportPattern(rows, obstruct) {
  const n = Array(COLUMNS * rows.length).fill(0);
  const f = Array(2 * rows.length).fill(0);
  rows.forEach((written, row) => {
    const cells = cellsOf(written);
    for (const obstacle of cells.flatMap(lackingIn)) obstruct(obstacle, row);
    const all = cells.map(({ note }) => note ?? 0);
    if (all.some((note) => note < 0)) obstruct(LACKING.cut, row);
    // Without note-offs, it makes no difference which column a note is in.
    const notes = all.length > COLUMNS ? all.filter(Boolean) : all;
    if (notes.length > COLUMNS) obstruct(`more than ${COLUMNS} notes in a row`, row);
    for (const [column, note] of notes.entries()) n[row + column * rows.length] = note;

    const changes = Object.entries(Object.assign({}, ...cells.map((cell) => cell.instrument)));
    if (changes.length > 1) obstruct('more than one command in a row', row);
    for (const [name, value] of changes) {
      f[row] = VALUES.findIndex((one) => one.name === name) + 1;
      f[row + rows.length] = value;
    }
  });
  return { n, f };
}

/**
 * SoundBox plays whole steps, and stops dead after the last.
 * @param {Song} song
 * @param {Obstruct} obstruct
 * @param {string[]} warnings
 */
function stepsOf([rowLen, tracks, extras], obstruct, warnings) {
  const written = Math.max(1, ...tracks.map(([, sequence]) => sequence.length));
  if (extras?.seconds === undefined) {
    warnings.push('SoundBox cuts off what still sounds at the end of the last step');
    return written;
  }
  const stepFrames = rowLen * (extras.patternRows ?? PATTERN_ROWS);
  const steps = Math.round(extras.seconds * SONG_RATE) / stepFrames;
  if (steps % 1 || !steps) obstruct('a stated length that is no whole number of steps');
  return Math.ceil(steps);
}

/**
 * @param {Song} song
 * @param {string[]} warnings
 */
function warnOfLosses([, tracks, extras], warnings) {
  const names = [extras, ...tracks.map((track) => track[3])].flatMap((one) =>
    Object.keys(one ?? {}),
  );
  const lost = ['title', 'author', 'loop', 'beatRows', 'sounds', 'name', 'program'].filter((name) =>
    names.includes(name),
  );
  if (lost.length) warnings.push(`a SoundBox song has no place for these: ${lost.join(', ')}`);
  if (!extras?.tuning) warnings.push(`SoundBox tunes to ${TUNING} Hz, so it plays 23 cents higher`);
}

/**
 * @param {Song} song
 * @param {string[]} warnings
 * @param {typeof SBOX_LIMITS} [limits] of a file. The player has none
 * @returns {Data}
 */
function exportSong(song, warnings, limits) {
  const [rowLen, tracks, extras] = song;
  /** Each sort of obstacle, with the first place that has it. @type {Map<string, string>} */
  const obstacles = new Map();
  /** @type {(obstacle: string, place?: string) => void} */
  const obstruct = (obstacle, place) => {
    if (!obstacles.has(obstacle)) obstacles.set(obstacle, place ? ` (${place})` : '');
  };
  /** @type {(count: number, things: keyof typeof SBOX_LIMITS, place?: string) => void} */
  const limit = (count, things, place) => {
    if (limits && count > limits[things]) obstruct(`more than ${limits[things]} ${things}`, place);
  };

  /** @type {string[]} */
  const losses = [];
  const steps = stepsOf(song, obstruct, losses);
  const patternLen = extras?.patternRows ?? PATTERN_ROWS;
  for (const obstacle of lackingIn(extras ?? {})) obstruct(obstacle);
  if (rowLen % 1) obstruct('a row length that is no whole number');
  if (extras?.tuning && extras.tuning !== TUNING) obstruct(`a tuning other than ${TUNING} Hz`);
  if (!tracks.length) obstruct('a song without tracks');
  limit(tracks.length, 'tracks');
  limit(steps, 'steps');
  limit(patternLen, 'rows', 'in a pattern');

  const songData = tracks.map(([instrument, sequence, patterns, trackExtras], track) => {
    const place = `track ${track + 1}`;
    const engine = engineName(instrument);
    if (engine !== 'soundbox') obstruct(`an instrument of the engine ${engine}`, place);
    for (const obstacle of lackingIn(trackExtras ?? {})) obstruct(obstacle, place);
    limit(patterns.length, 'patterns', place);
    return {
      i: listOf(/** @type {Patch} */ (instrument)),
      p: Array.from({ length: steps }, (_, k) =>
        sequence[k] <= patterns.length ? sequence[k] : 0,
      ),
      c: patterns.map((rows, k) =>
        exportPattern(rows, (obstacle, row) =>
          obstruct(obstacle, `${place}, pattern ${k + 1}, row ${row + 1}`),
        ),
      ),
    };
  });

  if (obstacles.size) {
    const named = [...obstacles].slice(0, MOST_NAMED_OBSTACLES).map((parts) => parts.join(''));
    const what = limits ? 'file' : 'song';
    throw new KilotoneError('unsupported', `a SoundBox ${what} cannot have ${named.join(', or ')}`);
  }
  warnOfLosses(song, losses);
  warnings.push(...losses.filter((loss) => !warnings.includes(loss)));
  return { songData, rowLen, patternLen, endPattern: steps - 1, numChannels: tracks.length };
}

/**
 * Games keep an effect as a song of one note. This one is long enough for the echo.
 * @param {InstrumentPiece} piece
 * @returns {Song}
 */
function songOfNote({ instrument, note, rowLen }) {
  const patch = /** @type {Patch} */ (instrument);
  const repeats = Math.ceil(Math.log(0.1) / Math.log(Math.min(patch.echoAmount, 254) / 255));
  const frames = noteFrames(patch) + Math.floor((patch.echoTime * rowLen) / 2) * repeats;
  const rows = Math.ceil(frames / rowLen) || 1;
  const steps = Math.ceil(rows / SBOX_LIMITS.rows);
  const patternRows = Math.ceil(rows / steps);
  const pattern = Array.from({ length: patternRows }, (_, row) => (row ? 0 : note));
  const seconds = (steps * patternRows * rowLen) / SONG_RATE;
  return [rowLen, [[instrument, [1], [pattern]]], { version: 2, patternRows, seconds }];
}

/** @type {(piece: SongPiece | InstrumentPiece, limits?: typeof SBOX_LIMITS) => Data} */
const exportPiece = (piece, limits) =>
  exportSong(piece.kind === 'song' ? piece.song : songOfNote(piece), piece.warnings, limits);

/** @param {SongPiece | InstrumentPiece} piece */
export const toSbox = (piece) => writeSbox(exportPiece(piece, SBOX_LIMITS));

/** As SoundBox's player takes it. @param {SongPiece | InstrumentPiece} piece */
export function toSoundBoxJs(piece) {
  const { songData, ...numbers } = exportPiece(piece);
  /** @param {number[]} list */
  const sparse = (list) => `[${withoutTrailingZeros(list).map((number) => number || '')}]`;
  const tracks = songData.flatMap(({ i, p, c }) => [
    '    {',
    `      i: [${i}],`,
    `      p: ${sparse(p)},`,
    '      c: [',
    ...c.map(({ n, f }) => `        { n: ${sparse(n)}, f: ${sparse(f)} },`),
    '      ],',
    '    },',
  ]);
  const fields = Object.entries(numbers).map(([key, number]) => `  ${key}: ${number},`);
  return ['var song = {', '  songData: [', ...tracks, '  ],', ...fields, '};\n'].join('\n');
}
