// A MIDI file as a song: a track for each part, and a step for each bar.

import { KilotoneError } from '../base/error.js';
import { MAX_PATTERN_ROWS, MAX_PATTERNS, MAX_STEPS, MAX_TRACKS } from '../base/limits.js';
import { patternsOf } from '../song/columns.js';
import { BEAT_ROWS } from '../song/score.js';
import { masterVolume } from './headroom.js';
import { CONCERT_PITCH } from './messages.js';
import { chooseBeatRows, Meter, waysToStep } from './meter.js';
import { Orchestra } from './orchestra.js';
import { partsOf } from './parts.js';
import { Performance } from './performance.js';
import { faultAt } from './read-file.js';
import { StaffWriter, wrapNoteOff } from './staves.js';

/**
 * @import { Part } from './parts.js'
 * @import { Staff } from './staves.js'
 */

/** What a track holds even if no two of its patterns are alike. */
const MAX_BEATS = (MAX_PATTERNS * MAX_PATTERN_ROWS) / BEAT_ROWS;

/**
 * The shortest steps with which every track keeps within the limits, if there are any.
 * @param {Staff[]} staves
 * @param {number[]} bars
 */
function cutIntoSteps(staves, bars) {
  for (const stepRows of waysToStep(bars)) {
    if (stepRows.length > MAX_STEPS) continue;
    const tracks = staves.map(({ columns }) => patternsOf(columns, stepRows));
    if (tracks.every(({ patterns }) => patterns.length <= MAX_PATTERNS))
      return { stepRows, tracks };
  }
  return undefined;
}

/**
 * @param {Performance} performance
 * @param {Part[]} parts
 * @param {Meter} meter
 * @param {Orchestra} orchestra
 */
function arrange({ notes, endTick, loopTick, leftOut }, parts, meter, orchestra) {
  const writer = new StaffWriter(meter, orchestra.diesAway, leftOut);
  let spare = MAX_TRACKS - parts.length;
  const staves = parts.flatMap((part) => {
    const own = writer.stavesOf(part, loopTick, 1 + spare);
    spare -= own.length - 1;
    return own;
  });
  const lastStart = Math.floor(meter.rowAt(notes.at(-1)?.start ?? 0));
  const bars = meter.bars(Math.max(Math.round(meter.rowAt(endTick)), lastStart + 1));
  const rows = bars.reduce((sum, length) => sum + length, 0);
  const loop = Math.min(Math.round(meter.rowAt(loopTick ?? 0)), rows - 1);
  for (const cells of staves.flatMap(({ columns }) => columns)) wrapNoteOff(cells, rows, loop);
  const steps = cutIntoSteps(staves, bars);
  return steps && { ...steps, staves, meter, rows, loop };
}

/**
 * @param {import('./read-file.js').MidiFile} file
 * @param {{ grid?: number, bank?: import('./orchestra.js').Bank }} options checked
 * @returns {{ kind: 'song', song: unknown[], warnings: string[] }}
 */
export function toSong(file, { grid, bank }) {
  const performance = new Performance(file);
  const { notes, names, title, author, leftOut, endTick } = performance;
  if (!notes.length && file.faults.length) throw file.faults[0];
  const late = notes.find(({ end }) => end > MAX_BEATS * file.beatTicks);
  if (late) throw faultAt(late.byte, `a note lies past the limit of ${MAX_BEATS} beats`, 'limit');

  const parts = partsOf(notes, leftOut);
  const orchestra = new Orchestra(bank);
  /** @param {number} beatRows */
  const arrangeAt = (beatRows) =>
    arrange(performance, parts, new Meter(performance, beatRows, Boolean(grid)), orchestra);
  const arranged =
    arrangeAt(grid ?? chooseBeatRows(performance)) ?? (grid ? undefined : arrangeAt(BEAT_ROWS));
  if (!arranged) {
    const limit = `the limit of ${MAX_PATTERNS} patterns a track`;
    throw new KilotoneError('limit', `it is over ${limit}; a smaller grid takes fewer`);
  }

  const { staves, stepRows, meter, rows, loop } = arranged;
  const cast = new Map(parts.map((part) => [part, { ...part, ...orchestra.cast(part) }]));
  const tracks = staves.map(({ part, volume, pan }, i) => {
    const { instrument, name } = cast.get(part) ?? {};
    const { sequence, patterns } = arranged.tracks[i];
    const extras = { name: names[part.track] || name, program: part.program, volume, pan };
    return [instrument, sequence, patterns, extras];
  });
  const [[, rowLen], ...tempo] = meter.rowLengths(rows);
  const extras = {
    title,
    author,
    loop: tracks.length && loop,
    patternRows: Math.max(...stepRows),
    stepRows,
    beatRows: meter.beatRows,
    tempo,
    tuning: CONCERT_PITCH,
    volume: masterVolume([...cast.values()], meter, endTick),
  };

  const dropped = [...leftOut, ...orchestra.leftOut];
  const [fault, another] = file.faults;
  const more = another ? ', and there is more' : '';
  const warnings = [
    fault && `it is damaged, and is played as far as it can be (${fault.message}${more})`,
    dropped.length > 0 && `left out of the MIDI file: ${dropped.join(', ')}`,
    ...orchestra.warnings,
  ].filter((warning) => typeof warning === 'string');
  return { kind: 'song', song: [rowLen, tracks, extras], warnings };
}
