// The JSON Schema of a song, from the limits and the engines that `load` checks it by.

import * as limits from '../js/base/limits.js';
import { ENGINES } from '../js/engines/index.js';
import { MAX_OVER, MAX_SLIDE } from '../js/song/cells.js';
import {
  LEAST_TUNING,
  MAX_SECONDS,
  MAX_SWING,
  MAX_TITLE_LENGTH,
  MOST_TUNING,
} from '../js/song/extras.js';
import { LARGEST_WORD } from '../js/song/score.js';
import { SONG_VERSION } from '../js/song/song.js';

/** @typedef {Record<string, unknown>} Schema */

/** @type {(name: string) => Schema} */
const ref = (name) => ({ $ref: `#/definitions/${name}` });
/** @type {(type: string) => (minimum: number, maximum: number, description?: string) => Schema} */
const ranged = (type) => (minimum, maximum, description) => ({
  description,
  type,
  minimum,
  maximum,
});
const [number, integer] = [ranged('number'), ranged('integer')];
/** @type {(description: string) => Schema} */
const text = (description) => ({ description, type: 'string', maxLength: MAX_TITLE_LENGTH });
/** @type {(description: string) => Schema} */
const share = (description) => ({ description, type: 'number', minimum: 0, exclusiveMaximum: 1 });
/** @type {(items: Schema, maxItems: number, description?: string) => Schema} */
const list = (items, maxItems, description) => ({ description, type: 'array', items, maxItems });
/** @type {(items: Schema[], minItems: number) => Schema} */
const tuple = (items, minItems) => ({ type: 'array', items, minItems, additionalItems: false });
/** @type {(properties: Record<string, Schema>, required?: string[]) => Schema} */
const record = (properties, required) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
/** @type {(...anyOf: Schema[]) => Schema} */
const either = (...anyOf) => ({ anyOf });

const HOLE = { type: 'null' };
const ROW_LEN = number(1, LARGEST_WORD, 'Frames for each row, at 44,100 Hz');
const FADER = {
  volume: number(0, limits.MAX_VOLUME, "The track's volume"),
  pan: number(-1, 1, 'From left to right'),
};

/** @type {(fields: Record<string, Schema>) => Schema} */
const sound = (fields) =>
  either(
    ref('instrument'),
    record(
      { instrument: ref('instrument'), note: integer(1, 255, 'The note to play'), ...fields },
      ['instrument'],
    ),
  );

const definitions = {
  note: either(integer(-1, 255, '147 is C-5, 0 is nothing and -1 is a note-off'), HOLE, {
    type: 'string',
    pattern: '^(off|[A-G][-#b]?([0-9]|1[0-3]))$',
  }),
  cell: either(
    ref('note'),
    record({
      note: ref('note'),
      volume: number(0, 1, "Of its note, or else of the column's latest"),
      delay: share('The share of the row that the cell waits'),
      cut: share('The share of the row at which a note-off follows'),
      slide: number(-MAX_SLIDE, MAX_SLIDE, 'Semitones from the written pitch'),
      track: record(FADER),
      instrument: {
        description: 'New values for the instrument, by name',
        type: 'object',
        additionalProperties: { type: 'number' },
      },
      over: number(0, MAX_OVER, "The rows that a slide, a lone volume and the track's values take"),
    }),
  ),
  pattern: list(
    either(ref('cell'), list(ref('cell'), limits.MAX_COLUMNS, 'A cell for each column')),
    limits.MAX_PATTERN_ROWS,
    'Rows',
  ),
  instrument: either(
    { description: "Sonant's values", type: 'array', items: { type: ['number', 'null'] } },
    {
      description: "The other fields are on the engine's page",
      type: 'object',
      properties: {
        engine: { enum: ENGINES.flatMap(({ name, instrument }) => (instrument ? name : [])) },
      },
      required: ['engine'],
    },
    record(
      {
        engine: { const: 'kit' },
        notes: {
          type: 'object',
          propertyNames: { pattern: '^[1-9][0-9]{0,2}$' },
          additionalProperties: sound({ volume: number(0, 1) }),
        },
      },
      ['engine'],
    ),
  ),
  track: tuple(
    [
      ref('instrument'),
      list(
        either(integer(0, LARGEST_WORD), HOLE),
        limits.MAX_STEPS,
        'The pattern of each step, from 1',
      ),
      list(ref('pattern'), limits.MAX_PATTERNS, 'Patterns'),
      record({
        name: text("The track's name"),
        program: integer(0, 127, 'Its General MIDI program'),
        ...FADER,
        effect: ref('instrument'),
      }),
    ],
    1,
  ),
  extras: record({
    version: integer(1, SONG_VERSION, 'Of the format'),
    title: text('The title'),
    author: text('The author'),
    loop: integer(0, limits.MAX_ROWS, 'The row that the loop returns to'),
    patternRows: integer(1, limits.MAX_PATTERN_ROWS, 'The rows of a pattern: 32 by default'),
    stepRows: list(
      integer(0, limits.MAX_PATTERN_ROWS),
      limits.MAX_STEPS,
      'The rows of each step; 0 is all',
    ),
    beatRows: integer(1, limits.MAX_PATTERN_ROWS, 'The rows of a beat: 4 by default'),
    swing: number(0, MAX_SWING, 'How late every second row is, as a share of a row'),
    tempo: list(
      tuple([number(0, limits.MAX_ROWS, 'From this row on'), ROW_LEN], 2),
      limits.MAX_TEMPO_CHANGES,
    ),
    tuning: number(LEAST_TUNING, MOST_TUNING, 'The hertz of A-4: 434.08 by default'),
    volume: number(0, limits.MAX_VOLUME, 'Of the whole song'),
    seconds: number(0, MAX_SECONDS, 'The exact length of one pass'),
    sounds: {
      description: 'Sound effects that travel with the song, by name',
      type: 'object',
      maxProperties: limits.MAX_SOUNDS,
      additionalProperties: sound({ rowLen: integer(1, LARGEST_WORD) }),
    },
  }),
};

export const SONG_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A kilotone song',
  ...tuple([ROW_LEN, list(ref('track'), limits.MAX_TRACKS, 'Tracks'), ref('extras')], 2),
  definitions,
};
