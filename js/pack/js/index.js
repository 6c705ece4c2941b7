// The JS target: just the code that some pieces need, with their constants folded in.
//
//   graph.js     a piece as sounds, notes, stages and mixes; with events.js, notes.js and part.js
//   routines.js  each engine's code, in its loops; moments.js moves its values
//   mixing.js    the score's own code
//   lanes.js     the notes as data, with columns.js
//   drivers.js   the function that the script defines
//   rows.js      a smaller one for plain songs, with row-lanes.js

import { code, namesIn, write } from '../../base/code.js';
import { writeStarter } from '../../base/code-stream.js';
import { columnsIn } from '../../base/code-table.js';
import { smallestOf } from '../breakdown.js';
import { Definitions } from './definitions.js';
import { writeBlockDriver, writeDirectDriver, writeStreamDriver } from './drivers.js';
import { writeLane } from './lanes.js';
import { writeMix, writeNotesPlayer } from './mixing.js';
import { rounded } from './moments.js';
import {
  argumentsOf,
  parametersOf,
  survey,
  writeRoutine,
  writeSource,
  writeStage,
} from './routines.js';
import { rowScoreOf } from './row-lanes.js';
import { writeRowDriver } from './rows.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { Player } from '../breakdown.js'
 * @import { Plan } from '../plan.js'
 * @import { Graph, Node, Sound } from './graph.js'
 * @import { Written } from './routines.js'
 */

// Work of more nanoseconds than this is done in slices.
const LONGEST_WORK = 100e6;
const USUAL_COST = 50;
const MIXING_COST = 15;

/** A node and all that feed it. @type {(node: Node) => Node[]} */
function nodesIn(node) {
  if (node.type === 'stage') return [node, ...nodesIn(node.input)];
  return node.type === 'mix'
    ? [node, ...node.inputs.flatMap(({ input }) => nodesIn(input))]
    : [node];
}

/** @type {(node: Node) => Sound[]} */
function soundsOf(node) {
  if (node.type === 'notes') return node.notes.map(({ sound }) => sound);
  return node.type === 'mix' ? [] : [node.sound];
}

/** About the nanoseconds that a piece takes, if no note is cached. @param {Graph} graph */
function workOf({ root, frames }) {
  let work = nodesIn(root).length * frames * MIXING_COST;
  for (const sound of nodesIn(root).flatMap(soundsOf))
    work += Math.min(sound.frames ?? frames, frames) * (sound.cost ?? USUAL_COST);
  return work;
}

/**
 * Writes the code that plays lists of notes.
 * @param {Extract<Node, { type: 'notes' }>[]} lanes
 * @param {Definitions} definitions
 */
function defineNotesPlayer(lanes, definitions) {
  const notes = lanes.flatMap((lane) => lane.notes);
  const { terms, motion } = survey(notes.map(({ gain }) => gain));
  const gain = { columns: columnsIn(terms, 'volume cutAt fadeFrames'), motion };
  const loops = lanes.some(({ loopFrames }) => loopFrames);
  const texts = new Set(notes.flatMap(({ sound }) => Object.values(sound.values)));
  const forgets = [...texts].some(
    (text) => typeof text === 'string' && namesIn(text).includes('start'),
  );
  definitions.add(
    'playNotes',
    writeNotesPlayer(terms, parametersOf(gain), motion, { loops, forgets }),
  );
  return gain;
}

/**
 * Defines all that the graphs use, and gives an expression for each: a generator of its blocks.
 * @param {Graph[]} graphs
 * @param {Map<string, Written>} routines by key
 * @param {Definitions} definitions
 */
function writeGraphs(graphs, routines, definitions) {
  const nodes = graphs.flatMap(({ root }) => nodesIn(root));
  const names = new Map();
  for (const node of nodes) {
    const [sound] = soundsOf(node);
    if (!sound || names.has(sound.routine.key)) continue;
    const written = /** @type {Written} */ (routines.get(sound.routine.key));
    const source = node.type === 'stage' ? writeStage(written) : writeSource(written);
    names.set(sound.routine.key, definitions.add(`routine${names.size}`, source, sound.engine));
  }
  const lanes = nodes.filter((node) => node.type === 'notes');
  const gain = lanes.length ? defineNotesPlayer(lanes, definitions) : undefined;
  const mixes = nodes.filter((node) => node.type === 'mix');
  const isPanned = mixes.some(({ inputs }) => inputs.some(({ levels }) => levels[0] !== levels[1]));
  if (mixes.length) definitions.add('mixInputs', writeMix(isPanned));

  /** The routine's name, and its arguments. @type {(sound: Sound) => (Term | undefined)[]} */
  const callOf = (sound) => [
    names.get(sound.routine.key),
    ...argumentsOf(/** @type {Written} */ (routines.get(sound.routine.key)), sound),
  ];
  /** @type {(node: Node) => string} */
  function writeNode(node) {
    if (node.type === 'mix') {
      const inputs = node.inputs.map(({ input, levels }) => {
        const different = new Set(levels.map((level) => write(rounded(level, 4))));
        return `[${[writeNode(input), ...different]}]`;
      });
      return `mixInputs(${inputs})`;
    }
    if (node.type === 'notes') {
      const own = /** @type {NonNullable<typeof gain>} */ (gain);
      return `playNotes(${writeLane(node, (note) => [...argumentsOf(own, note.gain), ...callOf(note.sound)])})`;
    }
    const [name, ...values] = callOf(node.sound).map((value) => write(value ?? 0));
    return code`${name}(${[...(node.type === 'stage' ? [writeNode(node.input)] : []), ...values].join()})`;
  }
  return graphs.map(({ root }) => writeNode(root));
}

/**
 * @param {Plan[]} plans
 * @param {Graph[]} graphs
 * @param {{ stream?: boolean, smallest?: boolean, sliced?: boolean }} options
 * @returns {Promise<Player>}
 */
export async function generateJs(plans, graphs, { stream, smallest = false, sliced }) {
  const definitions = new Definitions();
  /** @type {Map<string, Sound[]>} */
  const uses = new Map();
  for (const sound of graphs.flatMap(({ root }) => nodesIn(root).flatMap(soundsOf))) {
    if (!uses.has(sound.routine.key)) uses.set(sound.routine.key, []);
    uses.get(sound.routine.key)?.push(sound);
  }
  /** @type {Map<string, Written>} */
  const routines = new Map();
  for (const [key, sounds] of uses) {
    /** @type {(name: string, source: string) => string} */
    const share = (name, source) => definitions.add(name, source, sounds[0].engine);
    routines.set(key, writeRoutine(sounds, { share, isSmallest: smallest }));
  }

  const isSliced = graphs.some((graph) => workOf(graph) > LONGEST_WORK);
  const areSounds = graphs.every(({ root }) => root.type === 'sound');
  const isImmediate =
    areSounds &&
    !isSliced &&
    !sliced &&
    !smallest &&
    [...uses.values()].every(([{ routine }]) => routine.isImmediate);
  const shapes = plans.map((plan, i) => ({ ...plan, frames: graphs[i].frames }));
  const script = { definitions, shapes, isSliced, isImmediate };
  const returns = isImmediate ? 'buffer' : 'promise';
  if (areSounds && routines.size === 1 && !isSliced) {
    const [written] = routines.values();
    const sounds = graphs.flatMap(({ root }) => soundsOf(root));
    if (!stream) return { source: writeDirectDriver(script, written, sounds), returns };
    const player = writeDirectDriver({ ...script, isImmediate: true }, written, sounds);
    return { source: writeStarter(player), returns: 'node' };
  }
  const isWhole = shapes.every(({ frames, length, channels }) => frames === length && channels > 1);
  const score = !stream && isWhole && rowScoreOf(graphs);
  const byRows = score ? [await writeRowDriver(script, score, routines, smallest)] : [];
  const sources = writeGraphs(graphs, routines, definitions);
  if (stream) return { source: writeStreamDriver(script, sources), returns: 'node' };
  return { source: await smallestOf([writeBlockDriver(script, sources), ...byRows]), returns };
}
