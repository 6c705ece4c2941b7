// Reduces a piece to what can be heard of it, in the terms of the packed player.

import { PATTERN_ROWS, SONG_RATE } from '../../../song/score.js';
import { Timeline } from '../../../song/timeline.js';
import { ADDED_LFO, SONANT_FIELDS, sonantNoteFrames } from '../instrument.js';

/**
 * @import { InstrumentPiece, SongPiece } from '../../../song/piece.js'
 * @import { TrackExtras } from '../../../song/score.js'
 *
 * @typedef {Record<string, number | undefined>} Settings undefined where any value sounds the same
 *
 * @typedef {object} HeardTrack a track that makes a sound
 * @property {Settings} settings
 * @property {number[]} rows its patterns in the order of play
 * @property {boolean} isUnstable whether its filter may run away
 *
 * @typedef {{ rowFrames: number, frames: number, heardTracks: HeardTrack[], loopRow?: number,
 *   loopRows?: number }} HeardPiece
 */

// An echo counts towards the length until it is down to this level.
const END_LEVEL = 0.1;

// With less decay than this (in nepers) during a cycle of the LFO, the LFO can pump a filter up.
const LEAST_DECAY_A_CYCLE = 6;

// More rows than any piece has.
const NO_LOOP_ROWS = 1e9;

// Off, high, low, band and notch, which is high and low together.
const FILTER_BITS = [0, 1, 2, 4, 3];

/** Cycles in 256 rows, kept finite. @param {number} setting */
const speedOf = (setting) => 2 ** Math.min(setting, 64);

/** @param {number[]} instrument */
export const fieldsOf = (instrument) =>
  Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, instrument[i]]));

/**
 * @param {number[]} instrument
 * @param {number} rowFrames
 */
function tailFrames(instrument, rowFrames) {
  const { fx_delay_time: halfRows, fx_delay_amt: amount } = fieldsOf(instrument);
  const echoes = Math.ceil(Math.log2(END_LEVEL) / Math.log2(Math.min(amount, 254) / 255));
  return sonantNoteFrames(instrument) + Math.floor((halfRows * rowFrames) / 2) * echoes;
}

/**
 * @param {Record<string, number>} fields
 * @param {number} rowFrames
 */
export function isUnstable(fields, rowFrames) {
  if (!fields.fx_filter) return false;
  const swing = fields.lfo_fx_freq ? fields.lfo_amt / 512 : 0;
  const centreHz = fields.fx_freq * (fields.lfo_fx_freq ? 0.5 : 1);
  const highestHz = centreHz + fields.fx_freq * swing;
  if (swing > 0.5 || highestHz > SONG_RATE / 2) return true;
  /** @param {number} hertz */
  const coefficient = (hertz) => 1.5 * Math.sin((Math.PI * hertz) / SONG_RATE);
  const damping = fields.fx_resonance / 255;
  const highest = coefficient(highestHz);
  const cycleFrames = rowFrames * 2 ** (8 - fields.lfo_freq);
  const isPumped = swing > 0 && coefficient(centreHz) * damping * cycleFrames < LEAST_DECAY_A_CYCLE;
  return isPumped || highest * (highest + 2 * damping) >= 4;
}

/**
 * @param {unknown} isHeard
 * @param {Settings} settings
 * @returns {Settings}
 */
const onlyIf = (isHeard, settings) => (isHeard ? settings : {});

/**
 * @param {Record<string, number>} fields
 * @param {number} n 1 or 2
 */
function oscillatorSettings(fields, n) {
  /** @param {string} name */
  const field = (name) => fields[`osc${n}_${name}`];
  return {
    [`volume${n}`]: field('vol'),
    ...onlyIf(field('vol'), {
      [`pitch${n}`]: 12 * (field('oct') - 8) + field('det') - 128,
      [`detune${n}`]: field('detune'),
      [`bends${n}`]: Math.sign(field('xenv')),
      [`wave${n}`]: field('waveform'),
    }),
  };
}

/**
 * @param {Record<string, number>} fields
 * @param {TrackExtras} extras
 * @returns {Settings}
 */
export function settingsOf(fields, { volume = 1, pan = 0 }) {
  const lfoOnPitch = fields.osc1_vol && fields.lfo_osc1_freq ? 1 : 0;
  const lfoOnCutoff = Math.sign(fields.fx_filter && fields.lfo_fx_freq);
  const hasLfo = (lfoOnPitch || lfoOnCutoff) && fields.lfo_amt;
  // Rounding lets a square or a saw jump a frame sooner in some cycles, which in the pitch shifts
  // the rest of the note.
  const jumpsPitch = lfoOnPitch && [1, 2].includes(fields.lfo_waveform);
  return {
    neverRepeats: hasLfo && (jumpsPitch || fields.lfo_freq % 1) ? 1 : 0,
    ...oscillatorSettings(fields, 1),
    ...oscillatorSettings(fields, 2),
    noise: fields.noise_fader,
    attack: fields.env_attack,
    release: fields.env_release,
    noteFrames: fields.env_attack + fields.env_sustain + fields.env_release,
    master: fields.env_master * volume,
    filter: FILTER_BITS[fields.fx_filter],
    ...onlyIf(fields.fx_filter, {
      cutoff: fields.fx_freq,
      resonance: fields.fx_resonance,
      lfoOnCutoff,
    }),
    echoAmount: fields.fx_delay_amt,
    ...onlyIf(fields.fx_delay_amt, { echoHalfRows: fields.fx_delay_time }),
    panAmount: fields.fx_pan_amt,
    ...onlyIf(fields.fx_pan_amt, { panSpeed: speedOf(fields.fx_pan_freq) }),
    ...onlyIf(fields.osc1_vol, { lfoOnPitch, addsLfo: Number(fields.lfo_osc1_freq === ADDED_LFO) }),
    ...onlyIf(lfoOnPitch || lfoOnCutoff, {
      lfoSpeed: speedOf(fields.lfo_freq),
      lfoAmount: fields.lfo_amt,
      lfoWave: fields.lfo_waveform,
    }),
    leftLevel: Math.min(1, 1 - pan),
    rightLevel: Math.min(1, 1 + pan),
  };
}

/**
 * @param {number[]} instrument
 * @param {number[]} rows
 * @param {number} rowFrames
 * @param {TrackExtras} [extras]
 * @returns {HeardTrack[]} none if it is silent
 */
function heardTracksOf(instrument, rows, rowFrames, extras = {}) {
  const fields = fieldsOf(instrument);
  const settings = settingsOf(fields, extras);
  const hasSource = settings.volume1 || settings.volume2 || settings.noise;
  const isHeard = hasSource && settings.master && settings.noteFrames;
  if (!isHeard || !rows.some((note) => note > 0)) return [];
  return [{ settings, rows, isUnstable: isUnstable(fields, rowFrames) }];
}

/**
 * @param {SongPiece | InstrumentPiece} piece
 * @returns {HeardPiece}
 */
export function heardOf(piece) {
  const rowFrames = piece.kind === 'song' ? piece.song[0] : piece.rowLen;
  // An AudioBuffer cannot be empty.
  const heardPiece = { rowFrames, frames: 1, heardTracks: /** @type {HeardTrack[]} */ ([]) };
  /** @type {(instrument: any, rows: number[], frames: number, extras?: TrackExtras) => void} */
  const add = (instrument, rows, frames, extras) => {
    heardPiece.frames = Math.max(heardPiece.frames, frames + tailFrames(instrument, rowFrames));
    heardPiece.heardTracks.push(...heardTracksOf(instrument, rows, rowFrames, extras));
  };
  if (piece.kind === 'instrument') {
    add(piece.instrument, [piece.note], 0);
    return heardPiece;
  }
  const silence = Array(PATTERN_ROWS).fill(0);
  for (const [instrument, sequence, patterns, extras] of piece.song[1]) {
    const rows = sequence.flatMap((step) => patterns[step - 1] ?? silence);
    if (rows.length)
      add(instrument, /** @type {number[]} */ (rows), rows.length * rowFrames, extras);
  }
  const seconds = piece.song[2]?.seconds;
  if (seconds !== undefined) heardPiece.frames = Math.round(seconds * SONG_RATE) || 1;
  return heardPiece;
}

/**
 * @param {SongPiece | InstrumentPiece} piece
 * @param {number} frames Infinity if it loops
 * @returns {HeardPiece}
 */
export function streamedOf(piece, frames) {
  if (piece.kind !== 'song' || frames < Infinity)
    return { ...heardOf(piece), frames, loopRows: NO_LOOP_ROWS };
  const loopRow = piece.song[2]?.loop ?? 0;
  return { ...heardOf(piece), frames, loopRow, loopRows: new Timeline(piece.song).rows - loopRow };
}
