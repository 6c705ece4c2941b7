// Turns a piece into a graph of sounds, notes, stages and mixes. Tempo, swing, columns, kits and
// commands end here: what is left of them is when each note starts, and its values.

import { instrumentIn } from '../../api/kinds.js';
import { GET_FRAMES } from '../../core/abi.js';
import { runtime } from '../../core/full.js';
import { Obstacle } from '../../engines/generator.js';
import { GENERATORS, noteFramesOf, scoreJob } from '../../engines/index.js';
import { engineName } from '../../song/instruments.js';
import { isKit } from '../../song/kit.js';
import { DEFAULT_ROW_LEN, SONG_RATE, semitonesOfTuning } from '../../song/score.js';
import { unwrapSound } from '../../song/sound.js';
import { Timeline } from '../../song/timeline.js';
import { loopedEventsOf, loopOf } from './events.js';
import { faderRoutine, sideLevels } from './mixing.js';
import { rounded, stageMoving, steady } from './moments.js';
import { notesOf } from './notes.js';
import { mixOf, NEVER, partNode, stageNode } from './part.js';

/**
 * @import { Generator, Use } from '../../engines/generator.js'
 * @import { InstrumentPiece } from '../../song/piece.js'
 * @import { Instrument, Song, Track } from '../../song/score.js'
 * @import { Plan } from '../plan.js'
 * @import { Event } from './events.js'
 * @import { Moving } from './moments.js'
 * @import { WrittenNote } from './notes.js'
 *
 * @typedef {Use & Moving & { engine?: string }} Sound
 *
 * @typedef {object} PlayedNote
 * @property {number} time in frames, before rounding
 * @property {number} pass
 * @property {number} column
 * @property {Sound} sound
 * @property {Moving} gain its volume and its cut
 *
 * @typedef {{ type: 'sound', sound: Sound }
 *   | { type: 'notes', notes: PlayedNote[], loopFrames?: number }
 *   | { type: 'stage', sound: Sound, input: Node }
 *   | { type: 'mix', inputs: { input: Node, levels: number[] }[] }} Node
 *
 * @typedef {object} Span the stretch of the written-out song that the script holds
 * @property {number} loops that are written out, so that each note's end is known
 * @property {(pass: number) => boolean} holds whether it has the notes of a pass
 * @property {number} start the frame of the song that is the script's first
 * @property {number} frames
 * @property {{ start: number, frames: number }} [loop] that a stream repeats
 *
 * @typedef {{ root: Node, frames: number }} Graph with the frames that are to be made of it
 */

const DEFAULT_HOLD_SECONDS = 0.5;

// The core ends a song when its echoes are 20 dB down. A loop goes on to where they are 60 dB down.
const FOLDED_TAILS = 3;

// No note rings for longer.
const LONGEST_NOTE_FRAMES = 60 * SONG_RATE;
const MOST_PASSES = 64;

/**
 * @template {keyof Generator} Member
 * @param {string} engine
 * @param {Member} member
 */
function generatorOf(engine, member) {
  const found = GENERATORS.find(({ name }) => name === engine)?.[member];
  if (!found) throw new Obstacle(`it has no code for ${engine}`);
  return found;
}

/** What the core lets a track outlast its end by. @type {(song: Song, track: Track) => Promise<number>} */
function tailOf([rowLen, , extras], track) {
  /** @type {Song} */
  const song = [rowLen, [track], { ...extras, seconds: undefined }];
  const timeline = new Timeline(song);
  return runtime.inTurn(async () => {
    const stream = await runtime.open(scoreJob(song, {}));
    const frames = stream.get(GET_FRAMES);
    runtime.close(stream);
    return frames - timeline.frameAt(timeline.rows);
  });
}

/**
 * The instruments of a track, each with its notes.
 * @param {Instrument} instrument
 * @param {WrittenNote[]} notes
 */
function membersOf(instrument, notes) {
  if (!isKit(instrument)) return [{ instrument, alone: instrument, volume: 1, notes }];
  return Object.entries(instrument.notes).map(([written, sound]) => {
    const { instrument, note, volume } = unwrapSound(sound);
    const own = notes.filter(({ event }) => event.note === Number(written));
    return {
      instrument,
      alone: { engine: 'kit', notes: { [written]: sound } },
      volume,
      notes: own.map((one) => ({ ...one, event: { ...one.event, note } })),
    };
  });
}

/**
 * @param {Event[]} events
 * @param {{ volume: number, pan: number }} written
 * @param {Span} span
 * @returns {Sound | undefined} nothing for a fader that stands still
 */
function faderOf(events, written, span) {
  const names = /** @type {Record<string, string>} */ ({ trackVolume: 'volume', trackPan: 'pan' });
  const moves = events
    .filter(({ type }) => type in names)
    .map((event) => ({ ...event, frame: event.frame - span.start, name: names[event.type] }));
  if (!moves.length) return undefined;
  const moving = stageMoving(written, moves, (state) => state, span);
  return { routine: faderRoutine, values: written, ...moving };
}

/**
 * @param {Song} song
 * @param {Track} track
 * @param {Event[]} events
 * @param {Span} span
 * @param {boolean} isLone
 */
async function trackInput(song, track, events, span, isLone) {
  const [instrument, sequence, patterns, { volume = 1, pan = 0, effect } = {}] = track;
  const { notes, changes } = notesOf(events);
  const tuning = rounded(semitonesOfTuning(song[2]?.tuning), 6);
  const members = [];
  for (const member of membersOf(instrument, notes)) {
    if (!member.notes.length || !member.volume) continue;
    const engine = engineName(member.instrument);
    const tail = () => tailOf(song, [member.alone, sequence, patterns]);
    const isWholePiece = isLone && !effect && member.volume === 1;
    const number = song[1].indexOf(track) + members.length * song[1].length;
    /** @type {import('./part.js').Setting} */
    const setting = {
      engine,
      number,
      rowFrames: song[0],
      tuning,
      tuningRatio: 2 ** (semitonesOfTuning(song[2]?.tuning) / 12),
      isLone,
      isWholePiece,
      tail,
      span,
    };
    const input = await partNode(generatorOf(engine, 'part'), { ...member, changes }, setting);
    if (input) members.push({ input, levels: [member.volume, member.volume] });
  }
  let input = mixOf(members);
  if (effect) {
    const use = await generatorOf(effect.engine, 'effect')(effect);
    input = stageNode({ ...use, ...steady(use.values), engine: effect.engine }, input);
  } else if (!members.length) {
    return [];
  }
  const fader = faderOf(events, { volume, pan }, span);
  if (fader) return [{ input: stageNode(fader, input), levels: [1, 1] }];
  return volume ? [{ input, levels: sideLevels(volume, pan) }] : [];
}

/**
 * A stream holds two passes and repeats the second, in which commands have settled. A seamless
 * loop holds only that one.
 * @param {Plan} plan
 * @param {import('./events.js').Loop} loop
 * @param {number} tail
 * @returns {Span}
 */
function spanOf({ options, frames, repeat }, loop, tail) {
  if (!repeat && !options.seamless)
    return { loops: options.loops ?? 1, holds: () => true, start: 0, frames };
  const loops = Math.min(4 + Math.ceil(LONGEST_NOTE_FRAMES / loop.frames), MOST_PASSES);
  const start = loop.start + loop.frames;
  if (!repeat)
    return { loops, holds: (pass) => pass === 1, start, frames: frames + FOLDED_TAILS * tail };
  const repeated = { start, frames: loop.frames };
  return {
    loops,
    holds: (pass) => pass <= 1,
    start: 0,
    frames: start + loop.frames,
    loop: repeated,
  };
}

/**
 * @param {Song} song
 * @param {Plan} plan
 * @returns {Promise<Graph>}
 */
async function songGraph(song, plan) {
  const [, tracks, { loop: startRow = 0, volume = 1 } = {}] = song;
  const { range, track: stem, seamless } = plan.options;
  const timeline = new Timeline(song);
  const loop = range ? loopOf(timeline, ...range) : loopOf(timeline, startRow);
  const heard = tracks.filter((track, i) => track[1].length && (stem ?? i) === i);
  let tail = 0;
  for (const track of seamless ? heard : []) tail = Math.max(tail, await tailOf(song, track));
  const span = spanOf(plan, loop, tail);
  const inputs = [];
  for (const track of heard) {
    const events = loopedEventsOf(track, timeline, loop, span.loops);
    // Without its close, a note that nothing ends is seen to be held for ever.
    if ((seamless || span.loop) && Number(events.at(-1)?.pass) > 1) events.pop();
    for (const { input, levels } of await trackInput(song, track, events, span, false))
      inputs.push({ input, levels: levels.map((level) => level * volume) });
  }
  const root = mixOf(inputs);
  if (!seamless) return { root, frames: plan.repeat ? Infinity : plan.frames };
  return { root, frames: Math.max(plan.frames, lastNoteEnd(root) + FOLDED_TAILS * tail) };
}

/** @type {(node: Node) => number} */
function lastNoteEnd(node) {
  if (node.type === 'stage') return lastNoteEnd(node.input);
  if (node.type === 'mix')
    return Math.max(0, ...node.inputs.map(({ input }) => lastNoteEnd(input)));
  const notes = node.type === 'notes' ? node.notes : [];
  return notes.reduce(
    (end, { time, sound }) => Math.max(end, Math.ceil(time + Number(sound.frames))),
    0,
  );
}

/**
 * @param {InstrumentPiece} piece
 * @param {Plan} plan
 * @returns {Promise<Node>}
 */
async function loneNode(piece, { options, frames }) {
  const { hold = DEFAULT_HOLD_SECONDS, note = piece.note, rowLen = piece.rowLen } = options;
  const effect = /** @type {any} */ (options.effect);
  /** @type {Track} */
  const track = [piece.instrument, [1], [[note]], { effect }];
  const mark = { row: 0, column: 0, value: 1, over: 0, frames: 0, pass: 0 };
  const held = Math.min(Math.round(hold * SONG_RATE), NEVER);
  /** @type {Event[]} */
  const events = [{ ...mark, type: 'note', note, time: 0, frame: 0 }];
  if (!noteFramesOf(piece.instrument))
    events.push({ ...mark, type: 'close', time: held, frame: held });
  const span = { loops: 1, holds: () => true, start: 0, frames };
  return mixOf(await trackInput([rowLen, [track]], track, events, span, true));
}

/**
 * Throws an Obstacle for a piece that the JS target cannot hold.
 * @param {Plan} plan
 * @returns {Promise<Graph>}
 */
export async function graphOf(plan) {
  const { piece, job, rate, channels, repeat } = plan;
  const { loops = 1, seamless, effect, note } = plan.options;
  if (plan.isResampled) throw new Obstacle('it has to be resampled');
  if (piece.kind === 'song') return songGraph(piece.song, plan);
  if (seamless) throw new Obstacle('it is to be seamless, and is not a song');
  const isLone = piece.kind === 'instrument';
  if (isLone && loops !== 1) throw new Obstacle('it is a lone note that loops');

  const engine = isLone ? engineName(piece.instrument) : piece.kind;
  const frames = repeat ? Infinity : plan.frames;
  const options = repeat ? { ...plan.options, loops: Infinity } : plan.options;
  const writer = GENERATORS.find(({ name }) => name === engine)?.piece;
  const use =
    !(isLone && effect) && (await writer?.(piece, { options, job, rate, channels, frames }));
  if (use)
    return { root: { type: 'sound', sound: { ...use, ...steady(use.values), engine } }, frames };
  if (isLone) return { root: await loneNode(piece, plan), frames };
  // With a note, a file plays as an instrument.
  const instrument = note !== undefined && (await instrumentIn(piece));
  if (!instrument) throw new Obstacle(`it has no code for ${engine}`);
  const lone = { kind: 'instrument', instrument, note, rowLen: DEFAULT_ROW_LEN, warnings: [] };
  return graphOf({ ...plan, piece: /** @type {InstrumentPiece} */ (lone) });
}
