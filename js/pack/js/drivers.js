// The function that a script of the JS target defines, in its three forms.

import { code, write } from '../../base/code.js';
import { PAUSE, SLICE_CLOCK } from '../../base/code-slices.js';
import { writePump } from '../../base/code-stream.js';
import { cellsOf, columnsIn, termsOf } from '../../base/code-table.js';
import { owned } from '../breakdown.js';
import { BLOCK_FRAMES, BLOCK_LENGTH } from './mixing.js';
import { argumentsOf, parametersOf, setupOf, writeFrame } from './routines.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { Definitions } from './definitions.js'
 * @import { Sound } from './graph.js'
 * @import { Written } from './routines.js'
 *
 * @typedef {{ rate: number, channels: number, frames: number, length: number }} Shape `frames` are
 *   made, for a buffer of `length`
 *
 * @typedef {object} Script
 * @property {Definitions} definitions
 * @property {Shape[]} shapes
 * @property {boolean} isSliced
 * @property {boolean} isImmediate
 */

// These stand in for text that is shortened by itself.
const [SHARED, TABLE, ENGINE_START, ENGINE_END] = ['#', '@', '\x0e', '\x0f'];

// With fewer, the defaults take more bytes than the holes save.
const FEWEST_SPARSE_ROWS = 12;

/** Marks code whose bytes count for the engine. @param {string} source */
export const ownedByEngine = (source) => `${ENGINE_START}${source}${ENGINE_END}`;

/** @param {Shape[]} shapes */
export function shapeTable(shapes) {
  const isExact = shapes.every(({ frames, length }) => frames === length);
  const rows = shapes.map(({ rate, channels, frames, length }) => ({
    pieceFrames: frames,
    bufferFrames: isExact ? undefined : length,
    bufferChannels: channels,
    bufferRate: rate,
  }));
  const terms = termsOf(rows);
  const { pieceFrames: frames, bufferFrames, bufferChannels: channels, bufferRate: rate } = terms;
  return { rows, terms, frames, length: isExact ? frames : bufferFrames, channels, rate, isExact };
}

/** @param {ReturnType<typeof shapeTable>} shape */
export const createBuffer = ({ channels, length, rate }) =>
  code`buffer = context.createBuffer(${channels}, ${length}, ${rate}), left = buffer.getChannelData(0)
    ${channels !== 1 && code`, right = buffer.getChannelData(${channels === 2 ? 1 : `${channels} - 1`})`}`;

/**
 * Leaves a hole for a column's usual number, which becomes its variable's default.
 * @param {string[]} names
 * @param {string[][]} rows
 */
function withDefaults(names, rows) {
  const usuals = names.map((_, column) => {
    const counts = new Map();
    for (const row of rows) counts.set(row[column], (counts.get(row[column]) ?? 0) + 1);
    const [usual, count] = [...counts].reduce((most, one) => (one[1] > most[1] ? one : most));
    return rows.length >= FEWEST_SPARSE_ROWS && count * 4 > rows.length ? usual : undefined;
  });
  return {
    targets: names.map((name, column) => (usuals[column] ? `${name} = ${usuals[column]}` : name)),
    texts: rows.map((row) =>
      row
        .map((cell, column) => (cell === usuals[column] ? '' : cell))
        .join()
        .replace(/,+$/, ''),
    ),
  };
}

/**
 * Puts a function together. It declares the shared values, and those of the piece with its index.
 * @param {Script} script
 * @param {{ isAsync: boolean, body: string, engine?: string, isSparse?: boolean }} parts the body starts within a `let`
 * @param {string[]} names of the pieces' own values
 * @param {(Term | undefined)[][]} values
 */
export function assemble(
  { definitions, shapes },
  { isAsync, body, engine, isSparse },
  names,
  values,
) {
  const { rows, terms } = shapeTable(shapes);
  const columns = columnsIn(terms, body);
  const all = [...names, ...columns];
  const cells = rows.map((row, piece) =>
    [...values[piece].map((value) => write(value ?? 0)), ...cellsOf(row, columns)].map((cell) =>
      definitions.shorten(cell),
    ),
  );
  const hasIndex = shapes.length > 1 && all.length > 0;
  const [open, close] = all.length > 1 ? '[]' : ['', ''];
  const { targets, texts } =
    isSparse && open ? withDefaults(all, cells) : { targets: all, texts: cells };
  const entries = texts.map((row, piece) => owned({ piece }, `${open}${row}${close}`));
  const table = hasIndex
    ? `${open}${targets}${close} = [${TABLE}][index],`
    : all.map((name) => `${name} = ${TABLE},`).join('');
  const fillings = hasIndex ? [entries.join()] : cells[0].map((cell) => owned({ piece: 0 }, cell));
  const source = code`${isAsync && 'async'} ${hasIndex ? '(context, index = 0)' : 'context'} => {
    let ${SHARED} ${table} ${body}
  }`;
  const marks = new RegExp(`"(?:\\\\.|[^"\\\\])*"|[${SHARED}${TABLE}]`, 'g');
  const shortened = definitions
    .shorten(source)
    .replace(new RegExp(`${ENGINE_START}(.*?)${ENGINE_END}`, 'g'), (_, text) =>
      owned({ engine }, text),
    );
  return shortened
    .replace(`let${SHARED}`, `let ${SHARED}`)
    .replace(marks, (mark) =>
      mark === SHARED ? definitions.write() : mark === TABLE ? String(fillings.shift()) : mark,
    )
    .replace('let [', 'let[');
}

/**
 * For short sounds of one routine: its loop writes to the buffer.
 * @param {Script} script
 * @param {Written} written
 * @param {Sound[]} sounds
 */
export function writeDirectDriver(script, written, sounds) {
  const { shapes } = script;
  // A routine that knows its length saves the table a column.
  /** @param {Sound} sound */
  const ownFrames = ({ values, frames }) =>
    written.isExact ? frames : values[String(written.frames)];
  const knowsLength =
    shapes.length > 1 &&
    (written.isExact || parametersOf(written).includes(String(written.frames))) &&
    sounds.every((sound, i) =>
      [shapes[i].frames, shapes[i].length].every((frames) => frames === ownFrames(sound)),
    );
  const shape = shapeTable(shapes);
  if (knowsLength) shape.frames = shape.length = String(written.frames);
  const own = written.frames;
  const isCovered =
    knowsLength ||
    own === undefined ||
    (typeof own === 'number' && shapes.every(({ frames }) => frames <= own));
  // What is written past a buffer's end is dropped.
  const ends = isCovered
    ? [shape.frames]
    : shape.isExact && sounds.every(({ frames = Infinity }, i) => frames <= shapes[i].frames)
      ? [own]
      : [own, shape.frames];
  const places = shape.channels === 1 ? ['left[frame]'] : ['right[frame]', 'left[frame]'];
  const frame = writeFrame(written, written.output.length > 1 ? places.toReversed() : places);
  const setup = setupOf(written).trim();
  const start = written.isExact
    ? `${ownedByEngine(setup.slice(4, -1))}, ${createBuffer(shape)}; ${ENGINE_START}`
    : `${createBuffer(shape)}${ENGINE_START}${setup.startsWith('let ') ? `, ${setup.slice(4)}` : `; ${setup}`}`;
  const body = code`${start}
    for (let frame = 0; ${ends.map((end) => code`frame < ${end}`).join('&&')}; frame++) {${frame}}${ENGINE_END}
    return buffer`;
  const values = sounds.map((sound) => argumentsOf(written, sound));
  const parts = {
    isAsync: !script.isImmediate,
    body,
    engine: sounds[0].engine,
    isSparse: written.isExact,
  };
  return assemble(script, parts, parametersOf(written), values);
}

/**
 * Copies a generator's blocks to the buffer. The frames past its end are added to its start, which
 * makes a loop seamless.
 * @param {Script} script
 * @param {string[]} sources
 */
export function writeBlockDriver(script, sources) {
  const { isSliced, isImmediate, shapes } = script;
  const shape = shapeTable(shapes);
  const { frames, length, channels, isExact } = shape;
  const folds = shapes.some((one) => one.frames > one.length);
  const place = folds ? code`[frame % ${length}] +=` : '[frame] =';
  const sides = channels === 1 ? ['left'] : ['left', 'right'];
  const mixesMono = folds && typeof channels === 'string';
  const copies = sides.map((side, i) =>
    code`${i > 0 && mixesMono && `${channels} > 1 &&`} (${side}${place} block[cursor ${i > 0 && '+ 1'}])`
      .trim()
      .replace(/^\((.*)\)$/, '$1'),
  );
  const body = code`${createBuffer(shape)}, frame = 0, block ${isSliced && `, ${SLICE_CLOCK}`};
    for (; frame < ${frames} && (block = input.next().value); ) {
      for (let cursor = 0; cursor < ${BLOCK_LENGTH} ${!isExact && code`&& frame < ${frames}`}; cursor += 2, frame++)
        ${copies.join()};
      ${isSliced && PAUSE}
    }
    return buffer`;
  return assemble(
    script,
    { isAsync: !isImmediate, body },
    ['input'],
    sources.map((source) => [source]),
  );
}

/**
 * @param {Script} script
 * @param {string[]} sources
 */
export function writeStreamDriver(script, sources) {
  const { frames, rate } = shapeTable(script.shapes);
  const refill = 'block = input.next().value';
  // A sound may end within a chunk, and a song never does.
  const place = `[now % ${BLOCK_FRAMES} * 2 + channel]`;
  const sample = frames === Infinity ? `block${place}` : `block?.${place} ?? 0`;
  const body = `block, ${writePump({ frames, rate, blockFrames: BLOCK_FRAMES, refill, sample })}; pump(); return node`;
  return assemble(
    script,
    { isAsync: false, body },
    ['input'],
    sources.map((source) => [source]),
  );
}
