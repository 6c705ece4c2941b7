// Writes a piece for wasm/pack/sonant.c, which has the layout.

import { joinBytes, roundUp } from '../../../base/bytes.js';
import { BLOCK_FRAMES } from '../../../core/core.js';
import { NOTE_OFF, PATTERN_ROWS } from '../../../song/score.js';
import { SONANT_FIELDS, sonantNoteFrames } from '../instrument.js';

/**
 * @import { InstrumentPiece, SongPiece } from '../../../song/piece.js'
 * @import { Track } from '../../../song/score.js'
 * @import { Image } from '../../engine.js'
 */

const OFF_BYTE = 255;
const PITCHES = 256;
const TAKES = 4;
const STEPS = 4096;
const LANES = 4;
const HEADER_BYTES = 24;
const LATE_ROW = 0xfffff;
const [SQUARE, SAW] = [1, 2];

// At least the size of tiny_memory.
const FIXED_BYTES = 80 << 10;

// This player keeps every different note. Past this, the core's bounded cache is the better deal.
const MOST_BYTES = 256 << 20;

/**
 * As rows_of_lfo_cycle in wasm/sonant/cache.c, which gives the reasons.
 * @param {Record<string, number>} fields
 * @param {number} rowFrames
 */
function rowsOfLfoCycle(fields, rowFrames) {
  const { lfo_osc1_freq: onPitch, lfo_freq: speed } = fields;
  if (!fields.lfo_amt || !(onPitch || (fields.lfo_fx_freq && fields.fx_filter))) return 1;
  const isUneven = LATE_ROW * rowFrames * (1 / rowFrames) < LATE_ROW;
  const waveforms = [fields.lfo_waveform, onPitch && fields.osc1_waveform];
  const hasEdge = waveforms.includes(SQUARE) || waveforms.includes(SAW);
  return (isUneven && hasEdge) || speed % 1 ? Infinity : Math.ceil(2 ** (8 - speed));
}

/**
 * @param {Track} track
 * @param {number} rowFrames
 * @returns {Image | undefined}
 */
function trackImage([instrument, sequence, patterns, { volume = 1, pan = 0 } = {}], rowFrames) {
  const patch = /** @type {number[]} */ (instrument);
  const fields = Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, patch[i]]));
  const played = /** @type {number[][]} */ (
    sequence.map((step) => patterns[step - 1] ?? Array(PATTERN_ROWS).fill(0))
  );
  const rows = played.flat();
  const delay = Math.floor((fields.fx_delay_time * rowFrames) / 2);
  if ((delay > 0 && delay < LANES) || rows.includes(OFF_BYTE)) return undefined;

  const lfoRows = Math.min(rowsOfLfoCycle(fields, rowFrames), rows.length);
  const takes = fields.noise_fader ? TAKES : 1;
  const notes = rows.flatMap((note, row) => (note > 0 ? [(row % lfoRows) * PITCHES + note] : []));
  const different = new Set(notes.map((key, i) => key * TAKES + (i % takes))).size;
  const words =
    rows.length +
    STEPS +
    lfoRows * PITCHES * TAKES +
    different * (sonantNoteFrames(patch) + 2 * BLOCK_FRAMES) +
    2 * (2 * (delay + LANES) + LANES);

  const texts = played.map(String);
  const kept = [...new Set(texts)];
  const cells = kept.flatMap((text) => played[texts.indexOf(text)]);
  const body = joinBytes([
    new Float64Array(patch),
    Uint8Array.from(cells, (note) => (note === NOTE_OFF ? OFF_BYTE : note)),
    Uint8Array.from({ length: roundUp(texts.length, 8) }, (_, i) =>
      Math.max(kept.indexOf(texts[i]), 0),
    ),
  ]);
  const header = new Uint32Array([rows.length, lfoRows, kept.length, HEADER_BYTES + body.length]);
  const levels = Float32Array.of(1 - pan, 1 + pan).map((level) => volume * Math.min(level, 1));
  return { data: joinBytes([header, levels, body]), memoryBytes: 4 * words };
}

/**
 * @param {SongPiece | InstrumentPiece} piece with Sonant instruments only, and no effects
 * @returns {Image | undefined} nothing if it takes the core to play it
 */
export function sonantImage(piece) {
  const pattern = Array(PATTERN_ROWS).fill(0);
  /** @type {import('../../../song/score.js').Song} */
  const [rowFrames, tracks] =
    piece.kind === 'song'
      ? piece.song
      : [piece.rowLen, [[piece.instrument, [1], [pattern.with(0, piece.note)]]]];
  const images = tracks
    .filter(([, sequence]) => sequence.length)
    .map((track) => trackImage(track, rowFrames));
  if (!images.every((image) => image !== undefined)) return undefined;
  const memoryBytes = images.reduce((sum, image) => sum + image.memoryBytes, FIXED_BYTES);
  if (memoryBytes > MOST_BYTES) return undefined;
  const header = new Uint32Array([rowFrames, images.length]);
  return { data: joinBytes([header, ...images.map(({ data }) => data)]), memoryBytes };
}
