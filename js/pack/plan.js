// Works out, for one piece, what a packed file must play.

import { jobFor } from '../api/render.js';
import { KilotoneError } from '../base/error.js';
import { MAX_STEPS } from '../base/limits.js';
import { GET_FRAMES, GET_LOOP_END, GET_LOOP_START, GET_RATE } from '../core/abi.js';
import { BLOCK_FRAMES } from '../core/core.js';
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
 * @property {Piece} piece
 * @property {Options} options
 * @property {Job} job
 * @property {Repeat} [repeat] if it is streamed, and loops
 * @property {{ packer: Packer, piece: SongPiece | InstrumentPiece }} [own] an engine's own players,
 *   if they can play it, and the piece with its options written into it
 * @property {number} rate
 * @property {number} channels
 * @property {number} frames to be played
 * @property {number} length of the AudioBuffer, which may end in silence
 * @property {boolean} resized whether that is not the piece's own length
 * @property {boolean} isResampled
 * @property {string[]} warnings
 *
 * @typedef {{ start: number, frames: number }} Repeat a pass of the loop that has the tails of those
 *   before it. The job, and `frames`, go on for a block after it
 */

// What every browser's createBuffer takes.
const [LEAST_RATE, MOST_RATE] = [8000, 96000];

/**
 * Whether the options can be written into the piece.
 * @param {SongPiece | InstrumentPiece} piece
 * @param {Options} options
 */
function fitsInScore(piece, { rate = SONG_RATE, loops = 1, range, effect, seamless, track }) {
  if (seamless || track !== undefined || rate !== SONG_RATE) return false;
  if (piece.kind === 'instrument') return !effect && loops === 1;
  const hasWholeSteps = !range && (piece.song[2]?.loop ?? 0) % PATTERN_ROWS === 0;
  return loops === 1 || (hasWholeSteps && new Timeline(piece.song).steps * loops <= MAX_STEPS);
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
 */
async function factsOf(piece, options) {
  const job = await jobFor(piece, options);
  return runtime.inTurn(async () => {
    const stream = await runtime.open(job);
    const properties = [GET_RATE, GET_FRAMES, GET_LOOP_START, GET_LOOP_END];
    const [rate, frames, loopStart, loopEnd] = properties.map((one) => stream.get(one));
    runtime.close(stream);
    return { rate, frames, loopStart, loopEnd };
  });
}

/**
 * A piece's loop, and the frames of its one pass with its tails. A lone note is an effect, and has none.
 * @param {Piece} piece
 * @param {Options} options
 */
export async function findLoop(piece, options) {
  if (piece.kind === 'instrument') return undefined;
  const plain = { ...options, seamless: undefined };
  const once = await factsOf(piece, plain);
  const { frames, loopStart, loopEnd } = await factsOf(piece, { ...plain, loops: Infinity });
  const loopFrames = Math.round(loopEnd - loopStart);
  if (once.frames === Infinity || frames < Infinity || loopFrames < 1) return undefined;
  return { start: Math.round(loopStart), frames: loopFrames, end: once.frames };
}

/**
 * @param {Piece} piece
 * @param {Options} options
 * @returns {Promise<{ repeat: Repeat, loops: number } | undefined>}
 */
async function findRepeat(piece, options) {
  if (options.loops !== undefined || options.seconds !== undefined) return undefined;
  const loop = await findLoop(piece, options);
  if (!loop) return undefined;
  const { start, frames, end } = loop;
  const before = Math.max(1, Math.ceil((end - start) / frames) - 1);
  const loops = before + 1 + Math.ceil(BLOCK_FRAMES / frames);
  return { repeat: { start: start + before * frames, frames }, loops };
}

/**
 * @param {Piece} piece
 * @param {Options & { stream?: boolean }} options
 * @returns {Promise<Plan>}
 */
export async function planPiece(piece, options) {
  const { repeat, loops = options.loops } =
    (options.stream && (await findRepeat(piece, options))) || {};
  const playing = { ...options, loops };
  const job = await jobFor(piece, playing);
  const measured = await runtime.inTurn(() => measure(job, options.seconds));
  if (measured.rate < LEAST_RATE || measured.rate > MOST_RATE) {
    const range = `${LEAST_RATE} to ${MOST_RATE}`;
    throw new KilotoneError('option', `rate is ${measured.rate}; an AudioBuffer takes ${range}`);
  }
  const ownRate = options.rate && (await factsOf(piece, { ...options, rate: undefined })).rate;
  const plan = {
    ...measured,
    piece,
    options,
    repeat,
    // An AudioBuffer cannot be empty.
    length: measured.length || 1,
    frames: repeat ? repeat.start + repeat.frames + BLOCK_FRAMES : measured.frames || 1,
    isResampled: ownRate !== options.rate,
    warnings: [...(job.warnings ?? []), ...measured.warnings],
  };
  const song = /** @type {SongPiece | InstrumentPiece} */ (piece);
  const packer = PACKERS.find((one) => one.canPlay(piece));
  if (!packer || !fitsInScore(song, playing)) return plan;
  return { ...plan, own: { packer, piece: withOptions(song, playing, plan.frames) } };
}

/** The players of one engine, with the pieces for them, if they can play all. @param {Plan[]} plans */
export function sharedPacker(plans) {
  const packer = plans[0].own?.packer;
  const pieces = plans.flatMap(({ own }) => (own && own.packer === packer ? [own.piece] : []));
  return packer && pieces.length === plans.length ? { packer, pieces } : undefined;
}
