// Works out, for one piece, what a packed file must play and which targets can.

import { jobFor } from '../api/render.js';
import { KilotoneError } from '../base/error.js';
import { MAX_STEPS } from '../base/limits.js';
import { GET_FRAMES } from '../core/abi.js';
import { runtime } from '../core/full.js';
import { checkRenderLength, Reader, readAll } from '../core/reader.js';
import { hasSound, NO_LENGTH, NO_SOUND, silenceWarnings } from '../core/silence.js';
import { PACKERS } from '../engines/index.js';
import { PATTERN_ROWS, SONG_RATE } from '../song/score.js';
import { Timeline } from '../song/timeline.js';

/**
 * @import { Job } from '../core/core.js'
 * @import { InstrumentPiece, SongPiece } from '../song/piece.js'
 * @import { Packer, Piece } from '../engines/engine.js'
 * @import { Options } from '../core/options.js'
 * @import { Song } from '../song/score.js'
 *
 * @typedef {object} Plan
 * @property {string} [name] the piece's
 * @property {Job} job
 * @property {{ packer: Packer, piece: SongPiece | InstrumentPiece }} [own] an engine's own players,
 *   if they can play it, and the piece with its options written into it
 * @property {number} rate
 * @property {number} channels
 * @property {number} frames to be played
 * @property {number} length of the AudioBuffer, which may end in silence
 * @property {boolean} resized whether that is not the piece's own length
 * @property {string[]} warnings
 */

// What every browser's createBuffer takes.
const [LEAST_RATE, MOST_RATE] = [8000, 96000];

/**
 * What of the options takes the core.
 * @param {SongPiece | InstrumentPiece} piece
 * @param {Options} options
 */
function optionObstacle(piece, { rate = SONG_RATE, loops = 1, range, effect, seamless, track }) {
  if (seamless) return 'it is to be seamless';
  if (track !== undefined) return 'it is one track of a song';
  if (rate !== SONG_RATE) return 'it has to be resampled';
  if (effect && piece.kind === 'instrument') return 'it plays through an effect';
  if (loops === 1) return undefined;
  if (piece.kind === 'instrument') return 'it is a lone note that loops';
  const extras = piece.song[2];
  if (range || (extras?.loop ?? 0) % PATTERN_ROWS) return 'its loop is not made of whole steps';
  const steps = new Timeline(piece.song).steps * loops;
  return steps > MAX_STEPS ? `its loops come to over ${MAX_STEPS} steps` : undefined;
}

/**
 * @param {Song} song
 * @param {number} loops
 * @returns {Song}
 */
function withLoopWrittenOut([rowLen, tracks, extras], loops) {
  const start = (extras?.loop ?? 0) / PATTERN_ROWS;
  const end = new Timeline([rowLen, tracks]).steps;
  return [
    rowLen,
    tracks.map((track) => {
      const [instrument, sequence, ...rest] = track;
      if (sequence.length <= start) return track;
      const length = sequence.length + (loops - 1) * (end - start);
      const steps = Array.from(
        { length },
        (_, i) => sequence[i < end ? i : start + ((i - start) % (end - start))] ?? 0,
      );
      return [instrument, steps, ...rest];
    }),
  ];
}

/**
 * @param {SongPiece | InstrumentPiece} piece
 * @param {Options} options
 * @param {number} frames that are played, with those options
 */
function withOptions(piece, { note, rowLen, loops = 1 }, frames) {
  if (piece.kind === 'instrument')
    return { ...piece, note: note ?? piece.note, rowLen: rowLen ?? piece.rowLen };
  const song = withLoopWrittenOut(piece.song, loops);
  if (piece.song[2]?.seconds !== undefined) song[2] = { version: 2, seconds: frames / SONG_RATE };
  return { ...piece, song };
}

/**
 * @param {Job} job
 * @param {number} [seconds]
 */
async function measure(job, seconds) {
  const stream = await runtime.open(job);
  const own = stream.get(GET_FRAMES);
  const reader = new Reader(runtime, stream, seconds);
  const { rate, channels } = reader;
  const shape = { job: { ...job, size: stream.size }, rate, channels };
  if (reader.frames === Infinity) {
    const whole = readAll(reader, job);
    const { length } = whole.channels[0];
    if (!hasSound(whole.channels, length)) whole.warnings.push(length ? NO_SOUND : NO_LENGTH);
    return { ...shape, frames: length, length, resized: false, warnings: whole.warnings };
  }
  const warnings = silenceWarnings(stream, seconds);
  reader.close();
  checkRenderLength(reader);
  const length = reader.frames;
  return { ...shape, frames: Math.min(own, length), length, resized: length !== own, warnings };
}

/**
 * @param {Piece} piece
 * @param {Options} options
 * @param {'js' | 'wasm'} [target] to refuse the piece if that cannot hold it
 * @returns {Promise<Plan>}
 */
export async function planPiece(piece, options, target) {
  const job = await jobFor(piece, options);
  const song = /** @type {SongPiece | InstrumentPiece} */ (piece);
  const packer = PACKERS.find((one) => !one.obstacle(piece)) ?? PACKERS[0];
  const obstacle = packer.obstacle(piece) ?? optionObstacle(song, options);
  if (obstacle && target === 'js') {
    const remedy = 'the wasm target can (--target wasm)';
    throw new KilotoneError(
      'unsupported',
      `the js target cannot hold it, as ${obstacle}; ${remedy}`,
    );
  }
  const plan = { name: piece.name, ...(await runtime.inTurn(() => measure(job, options.seconds))) };
  if (plan.rate < LEAST_RATE || plan.rate > MOST_RATE) {
    const range = `${LEAST_RATE} to ${MOST_RATE}`;
    throw new KilotoneError('option', `rate is ${plan.rate}; an AudioBuffer takes ${range}`);
  }
  plan.warnings.unshift(...(job.warnings ?? []));
  // An AudioBuffer cannot be empty.
  plan.length ||= 1;
  plan.frames ||= 1;
  return obstacle
    ? plan
    : { ...plan, own: { packer, piece: withOptions(song, options, plan.frames) } };
}

/** The players of one engine, with the pieces for them, if they can play all. @param {Plan[]} plans */
export function sharedPacker(plans) {
  const packer = plans[0].own?.packer;
  const pieces = plans.flatMap(({ own }) => (own && own.packer === packer ? [own.piece] : []));
  return packer && pieces.length === plans.length ? { packer, pieces } : undefined;
}
