// Asks an engine's generator for the notes and the stage of one instrument.

import { Obstacle } from '../../engines/generator.js';
import { noteFramesOf } from '../../engines/index.js';
import { momentsOf, rounded, stageMoving, steady } from './moments.js';

/**
 * @import { Changed, Generator, Note, Performer, Use } from '../../engines/generator.js'
 * @import { Instrument } from '../../song/score.js'
 * @import { Node, PlayedNote, Sound, Span } from './graph.js'
 * @import { Move, Moving } from './moments.js'
 * @import { Change, WrittenNote } from './notes.js'
 *
 * @typedef {object} Setting
 * @property {string} engine
 * @property {number} number
 * @property {number} rowFrames
 * @property {number} tuning
 * @property {number} tuningRatio
 * @property {boolean} isLone
 * @property {boolean} isWholePiece whether nothing is done to its sound, which may then end
 * @property {() => Promise<number>} tail
 * @property {Span} span
 */

/** A frame that no piece reaches, and that is short to write. */
export const NEVER = 1e9;

/** @type {(sound: Sound, input: Node) => Node} */
export const stageNode = (sound, input) => ({ type: 'stage', sound, input });

/**
 * A mix within a mix is opened, and one of a single input at full level is that input.
 * @param {{ input: Node, levels: number[] }[]} given
 * @returns {Node}
 */
export function mixOf(given) {
  const inputs = given.flatMap((one) =>
    one.input.type === 'mix'
      ? one.input.inputs.map(({ input, levels }) => ({
          input,
          levels: levels.map((level, side) => level * one.levels[side]),
        }))
      : one,
  );
  const isPlain = inputs.length === 1 && inputs[0].levels.every((level) => level === 1);
  return isPlain ? inputs[0].input : { type: 'mix', inputs };
}

/** @type {(changes: Change[], start: number) => Move[]} */
const movesOf = (changes, start) =>
  changes.map(({ frame, changed }) => ({
    frame: frame - start,
    name: 'changed',
    value: changed,
    frames: 0,
  }));

/**
 * @param {Performer} performer
 * @param {Note} note
 * @param {WrittenNote} written
 * @param {Change[]} changes
 * @returns {(Use & Moving)[]}
 */
function soundsOf(performer, note, { slides, volumes, nextChange }, changes) {
  const uses = [performer.play(note)].flat();
  if (!performer.isLive) return uses.map((use) => ({ ...use, ...steady(use.values) }));
  return uses.map((use, voice) => {
    let { frames = Infinity, cut } = use;
    /** @param {{ slide: number, volume: number, changed: Changed }} state */
    const valuesAt = ({ slide, ...state }) => {
      const now = [performer.play({ ...note, ...state, pitch: note.pitch + slide })].flat()[voice];
      return { ...now.values };
    };
    // A command may lengthen the note, and so bring further ones within it.
    let last = nextChange;
    for (; changes[last]?.frame < note.start + frames; last++) {
      const { changed } = changes[last];
      frames = Math.max(frames, [performer.play({ ...note, changed })].flat()[voice].frames ?? 0);
    }
    const moves = [...slides, ...movesOf(changes.slice(nextChange, last), note.start)];
    if (performer.takesVolume) moves.push(...volumes);
    moves.sort((a, b) => a.frame - b.frame);
    const first = { slide: 0, volume: note.volume, changed: note.changed };
    const moments = moves.length
      ? momentsOf(first, moves, valuesAt, frames)
      : steady(use.values).moments;
    return { ...use, frames, cut, moments };
  });
}

/** @type {(written: WrittenNote, use: Use, performer: Performer) => Moving} */
function gainOf(
  { event, volumes },
  { frames = Infinity, cut = [NEVER, 1], isMonophonic },
  { takesVolume },
) {
  const [cutAt, fadeFrames] = cut;
  /** @param {number} volume */
  const fadeAt = (volume) =>
    cutAt < Math.min(frames, NEVER)
      ? { cutAt, fadeFrames: isMonophonic ? rounded(fadeFrames * volume) || undefined : fadeFrames }
      : { cutAt: NEVER };
  const end = Math.min(frames, cutAt + fadeFrames);
  /** @param {{ volume: number }} state */
  const valuesAt = ({ volume }) => ({ volume: rounded(volume), ...fadeAt(volume) });
  if (takesVolume) return steady(valuesAt({ volume: 1 }));
  return { moments: momentsOf({ volume: event.value }, volumes, valuesAt, end) };
}

/** @type {(performer: Performer, changes: Change[], setting: Setting) => Sound | undefined} */
function stageOf(performer, changes, { engine, span }) {
  const use = performer.stage?.({});
  if (!use) return undefined;
  /** @param {{ changed: Changed }} state */
  const valuesAt = ({ changed }) => ({ ...performer.stage?.(changed)?.values });
  const moves = movesOf(changes, span.start);
  return { ...use, engine, ...stageMoving({ changed: {} }, moves, valuesAt, span) };
}

/** Whether it is one note that is heard as it is made. @param {PlayedNote[]} notes */
function isBare(notes) {
  const [{ time, gain }] = notes;
  const { volume, cutAt } = gain.moments[0].values;
  return (
    notes.length === 1 && !time && gain.moments.length === 1 && volume === 1 && cutAt === NEVER
  );
}

/**
 * @param {NonNullable<Generator['part']>} open
 * @param {{ instrument: Instrument, notes: WrittenNote[], changes: Change[] }} member
 * @param {Setting} setting
 * @returns {Promise<Node | undefined>} nothing if it makes no sound
 */
export async function partNode(open, { instrument, notes: all, changes }, setting) {
  const { engine, number, rowFrames, tuning, isLone, tail, span } = setting;
  /** @type {(written: WrittenNote) => Note} */
  const noteOf = ({ event: { note = 0, frame, column, value }, next, off, closed, changed }) => ({
    pitch: note + tuning,
    tuning,
    volume: value,
    start: frame,
    column,
    held: Math.min(next, off, closed, NEVER),
    off: Math.min(off, noteFramesOf(instrument) ? NEVER : closed, NEVER),
    changed,
  });
  const states = new Map(changes.map(({ changed }) => [JSON.stringify(changed), changed]));
  const part = {
    number,
    rowFrames,
    tuningRatio: setting.tuningRatio,
    notes: all.map(noteOf),
    changed: [{}, ...states.values()],
    isLone,
    tail,
  };
  const performer = await open(instrument, part);

  /** The notes of each routine, for each voice. @type {Map<string, PlayedNote[]>} */
  const lanes = new Map();
  for (const [i, written] of all.entries()) {
    const { time, pass, column } = written.event;
    if (pass > 1 && !span.holds(pass)) break;
    if (time - span.start >= span.frames) break;
    for (const [voice, use] of soundsOf(performer, part.notes[i], written, changes).entries()) {
      if (!isLone && Number(use.frames) >= NEVER)
        throw new Obstacle('it holds a note through its whole loop');
      if (!span.holds(pass) || use.frames === 0) continue;
      const key = `${voice} ${use.routine.key}`;
      if (!lanes.has(key)) lanes.set(key, []);
      const sound = { ...use, engine };
      lanes.get(key)?.push({
        time: time - span.start,
        pass,
        column,
        sound,
        gain: gainOf(written, use, performer),
      });
    }
  }
  if (!lanes.size) return undefined;

  const stage = stageOf(performer, changes, setting);
  const [first] = lanes.values();
  const isAlone = setting.isWholePiece && lanes.size === 1 && !stage;
  if (isAlone && isBare(first)) return { type: 'sound', sound: first[0].sound };
  const sum = mixOf(
    [...lanes.values()].map((notes) => ({
      input: { type: 'notes', notes, loopFrames: span.loop?.frames },
      levels: [1, 1],
    })),
  );
  return stage ? stageNode(stage, sum) : sum;
}
