// A smaller player, for songs whose notes are all of one plain routine. It adds one track after
// another to the buffer. Its data are lanes of notes: see row-lanes.js.

import { code, namesIn, product, renamed, stringLiteral, sum, write } from '../../base/code.js';
import { cellsOf, columnsIn, termOf, termsOf } from '../../base/code-table.js';
import { smallestOf } from '../breakdown.js';
import { writeColumn } from './columns.js';
import { assemble, createBuffer, ownedByEngine, shapeTable } from './drivers.js';
import { rounded, startOf } from './moments.js';
import { parametersOf } from './routines.js';
import {
  GROUPINGS,
  lanesOf,
  OFF,
  OVERHANG,
  REST,
  REWIND,
  shiftsOf,
  textOfLane,
} from './row-lanes.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { Moving } from './moments.js'
 * @import { Script } from './drivers.js'
 * @import { Written } from './routines.js'
 * @import { Grouping, Lane, RowScore, RowTrack } from './row-lanes.js'
 *
 * @typedef {object} Layout what the code and the data agree on
 * @property {RowScore} score
 * @property {Written} note
 * @property {Written} [stage]
 * @property {Map<RowTrack, Lane[]>} lanes
 * @property {string[]} names of the values in a lane
 * @property {boolean} isVaried whether a function gives those for each note
 * @property {Record<string, Term>} levels `toLeft`, `toRight` and `noteVolume`
 * @property {number[]} falls the different ones
 * @property {number} shift from a pitch to its character
 */

// It counts frames, as that takes fewer bytes than the clock: these take some 20 to 60 ms.
const PAUSE = '++work % 3e5 || await new Promise(setTimeout)';

// Before a stage, the lanes' variables take the names of outer ones that they have no use for.
const OUTER_NAMES = /* @__PURE__ */ new Map([
  ['notes', 'context'],
  ['cache', 'buffer'],
  ['valuesAt', 'tracks'],
  ['noteStart', 'left'],
  ['count', 'right'],
]);

const FIRST_LETTER = 'a'.charCodeAt(0);

/** A routine's variables, to go in a `let`. @param {Written} written */
const variablesOf = ({ setup = '' }) => setup.slice('let '.length, -1);

/** @param {RowTrack} track */
const levelsOf = ({ levels }) => ({
  toLeft: rounded(levels[0], 4),
  toRight: rounded(levels[1], 4),
});

/** @param {Layout} layout */
const levelNames = ({ levels }) => columnsIn(levels, `${levels.toLeft} ${levels.toRight}`);

/**
 * @param {RowScore} score
 * @param {Map<string, Written>} routines by key
 * @param {Grouping} grouping
 * @returns {Layout}
 */
function layOut(score, routines, grouping) {
  const tracks = score.songs.flat();
  const lanes = new Map(tracks.map((track) => [track, lanesOf(track, score.rowFrames, grouping)]));
  const all = [...lanes.values()].flat();
  const note = /** @type {Written} */ (routines.get(score.sound.routine.key));
  const levels = {
    ...termsOf(tracks.map(levelsOf)),
    ...termsOf(
      all.flatMap(({ values }) => values),
      ['noteVolume'],
    ),
  };
  if (tracks.every(({ levels: [left, right] }) => left === right)) levels.toRight = levels.toLeft;
  const shifts = shiftsOf(score);
  return {
    score,
    note,
    stage: tracks[0].stage && routines.get(tracks[0].stage.routine.key),
    lanes,
    names: [...columnsIn(levels, 'noteVolume'), ...note.columns.filter((name) => name !== 'pitch')],
    isVaried: grouping === 'column',
    levels,
    falls: [...new Set(all.flatMap(({ falls }) => falls))].filter(Boolean).sort(),
    shift: shifts[0],
  };
}

/** Adds the frames of a `note` that starts at `noteStart`. @type {(layout: Layout, isSmallest: boolean) => string} */
function writeNote({ score, note, stage, names, isVaried, levels, falls, shift }, isSmallest) {
  const { rowFrames, fadeFrames } = score;
  const made = `(${ownedByEngine(`${note.step} ${note.output[0]}`.replaceAll(';', ','))})`;
  const fade = fadeFrames ? code`Math.min(1, (noteEnd - frame) / ${fadeFrames})` : 1;
  const row = code`(noteStart + frame) / ${rowFrames} | 0`;
  const fall = code`fallen[falls.charCodeAt(${row}) - ${FIRST_LETTER}] || 0`;
  const heard = product(
    isSmallest ? made : `(samples[frame] ??= ${made})`,
    falls.length ? `Math.max(0, ${fade} - (${fall}))` : fade,
    levels.noteVolume,
  );
  const adding = stage
    ? `dry[noteStart + frame] += ${heard}`
    : code`heard = ${heard}, left[noteStart + frame] += ${product('heard', levels.toLeft)},
      right[noteStart + frame] += ${product('heard', levels.toRight)}`;
  const variables = [
    'frame = 0',
    !stage && 'heard',
    isVaried && `values = valuesAt(count++), [${names}] = values`,
    note.columns.includes('pitch') && `pitch = ${sum('note.charCodeAt()', -shift)}`,
    !isSmallest && `samples = cache[note ${isVaried ? '+ values' : ''}] ??= []`,
    fadeFrames && code`noteEnd = note.length * ${rowFrames} + ${OVERHANG}`,
    ownedByEngine(variablesOf(note)),
  ];
  const goesOn = code`frame < ${note.frames ?? 0} ${fadeFrames > 0 && '&& frame < noteEnd'}`;
  return `for (let ${variables.filter(Boolean)}; ${goesOn}; frame++) ${adding}, ${PAUSE};`;
}

/** A monophonic note comes with its rests, which tell its length. @type {(layout: Layout, isSmallest: boolean) => string} */
function writeLanesPlayer(layout, isSmallest) {
  const { score, stage, names, isVaried, falls } = layout;
  const cells = [
    ...(stage ? [] : levelNames(layout)),
    ...(isVaried ? ['valuesAt'] : names),
    'notes',
    ...(falls.length ? ['falls = ""'] : []),
    // No lane has these cells, so they are new variables.
    'noteStart = 0',
    ...(isVaried ? ['count = 0'] : []),
    ...(isSmallest ? [] : ['cache = []']),
  ];
  const isMonophonic = score.fadeFrames > 0;
  const length = product(isMonophonic ? 'note.length' : 1, score.rowFrames);
  const rewinds = [...layout.lanes.values()].flat().some(({ rows }) => rows.includes(REWIND));
  return code`for (let [${cells.join()}] of lanes)
    for (let note of notes${isMonophonic && `.split(/(?!${REST})/)`}) {
      if (note${isMonophonic && '[0]'} > ${stringLiteral(isMonophonic ? OFF : REST)}) ${writeNote(layout, isSmallest)}
      noteStart ${rewinds ? `= note < ${stringLiteral(REST)} ? 0 : noteStart +` : '+='} ${length}
    }`;
}

/**
 * Plays each track's lanes, and then its stage.
 * @param {Layout} layout
 * @param {Written} stage
 * @param {string} lanesPlayer
 * @param {Term} frames
 */
function writeTracksPlayer(layout, stage, lanesPlayer, frames) {
  const { step = '', output, motion } = stage;
  const sides = [layout.levels.toLeft, layout.levels.toRight].map((level, side) => {
    const value = write(output[side] ?? output[0]);
    return code`${side ? 'right' : 'left'}[frame] += ${level === 1 ? value : product(`(${value})`, level)};`;
  });
  const { rowFrames } = layout.score;
  const changing = code`frame % ${rowFrames} ||
    ([${motion.names.map((name) => `${name} = ${name}`).join()}] = changes[frame / ${rowFrames}] || []);`;
  const frame = `${motion.names.length ? changing : ''} ${step} ${sides.join('')}`;
  const [parameters, variables] = [parametersOf(stage).join(), variablesOf(stage)];
  // The stage borrows the notes' names, as fewer letters make a smaller zip.
  const spare = new Set([...layout.names, ...namesIn(variablesOf(layout.note)), 'samples', 'note']);
  const own = [...parametersOf(stage), ...namesIn(variables)];
  for (const name of ['frame', ...namesIn(`${frame} ${parameters} ${variables}`)])
    spare.delete(name);
  const borrowed = [...spare];
  const names = new Map([...new Set(own)].map((name, i) => [name, borrowed[i] ?? name]));
  const expressions = renamed(frame, names)
    .replace(/inLeft|inRight/g, 'dry[frame]')
    .replaceAll(';', ',');
  const cells = [...levelNames(layout), ...parametersOf(stage), '...lanes'];
  return code`for (let [${renamed(cells.join(), names)}] of tracks) {
    let dry = new Float32Array(${frames});
    ${renamed(lanesPlayer, OUTER_NAMES)}
    for (let frame = 0, ${ownedByEngine(renamed(variables, names))}; frame < ${frames}; frame++)
      ${ownedByEngine(expressions)} ${PAUSE}
  }`;
}

/** @type {(layout: Layout, lane: Lane) => string[]} */
function cellsOfLane({ names, isVaried, falls, shift }, lane) {
  /** @param {string} name */
  const columnOf = (name) => write(writeColumn(lane.values.map((row) => termOf(row[name]))));
  const marks = lane.falls
    .slice(0, lane.falls.findLastIndex(Boolean) + 1)
    .map((fall) => (fall ? String.fromCharCode(FIRST_LETTER + falls.indexOf(fall)) : REST));
  return [
    ...(isVaried ? [`count => [${names.map(columnOf)}]`] : cellsOf(lane.values[0], names)),
    stringLiteral(textOfLane(lane, shift)),
    ...(marks.length ? [stringLiteral(marks.join(''))] : []),
  ];
}

/** Its first values, and what changes at which row. @type {(stage: Written, use: Moving, rowFrames: number) => string[]} */
function cellsOfStage({ columns, motion: { names } }, { moments }, rowFrames) {
  const known = Object.fromEntries(columns.map((name) => [name, startOf(moments, name)]));
  const cells = cellsOf(known, columns);
  if (!names.length) return cells;
  const changes = moments.flatMap(({ frame, values }) => {
    const changed = names.map((name) => {
      if (values[name] === undefined || values[name] === known[name]) return '';
      known[name] = values[name];
      return write(Number(values[name]));
    });
    const text = changed.join().replace(/,+$/, '');
    return text ? `${frame / rowFrames}: [${text}]` : [];
  });
  return [...cells, changes.length ? `{${changes}}` : '0'];
}

/** @type {(layout: Layout, track: RowTrack) => string} */
function writeTrack(layout, track) {
  const levels = cellsOf(levelsOf(track), levelNames(layout));
  const lanes = (layout.lanes.get(track) ?? []).map((lane) => cellsOfLane(layout, lane));
  if (!layout.stage || !track.stage)
    return lanes.map((cells) => `[${[...levels, ...cells]}]`).join();
  const values = cellsOfStage(layout.stage, track.stage, layout.score.rowFrames);
  return `[${[...levels, ...values, ...lanes.map((cells) => `[${cells}]`)]}]`;
}

/** @type {(script: Script, layout: Layout, isSmallest: boolean) => string} */
function writeScript(script, layout, isSmallest) {
  const { score, stage, falls } = layout;
  const shape = shapeTable(script.shapes);
  const lanesPlayer = writeLanesPlayer(layout, isSmallest);
  const body = code`${createBuffer(shape)}, work = 0
    ${falls.length > 0 && `, fallen = [${falls.map(write)}]`};
    ${stage ? writeTracksPlayer(layout, stage, lanesPlayer, shape.frames) : lanesPlayer}
    return buffer`;
  const data = score.songs.map((song) => [`[${song.map((track) => writeTrack(layout, track))}]`]);
  const parts = { isAsync: true, body, engine: score.sound.engine };
  return assemble(script, parts, [stage ? 'tracks' : 'lanes'], data);
}

/**
 * Tries each grouping of the notes, and then each choice of their characters.
 * @param {Script} script
 * @param {RowScore} score
 * @param {Map<string, Written>} routines by key
 * @param {boolean} isSmallest whether to do without a cache of notes
 */
export async function writeRowDriver(script, score, routines, isSmallest) {
  /** @param {Layout} layout */
  const sourceOf = (layout) => writeScript(script, layout, isSmallest);
  const layouts = GROUPINGS.map((grouping) => layOut(score, routines, grouping));
  const sources = layouts.map(sourceOf);
  const best = layouts[sources.indexOf(await smallestOf(sources))];
  return smallestOf(shiftsOf(score).map((shift) => sourceOf({ ...best, shift })));
}
