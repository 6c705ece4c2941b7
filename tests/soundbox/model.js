// The formulas of docs/soundbox.md, frame by frame in doubles and without noise.

import { VALUES } from '../../js/engines/soundbox/values.js';

export const NAMES = VALUES.map(({ name }) => name);

/** SoundBox's list, of our defaults and these values. */
export const list = (values = {}) => VALUES.map(({ name, fallback }) => values[name] ?? fallback);

/** A track of one pattern. `notes` maps rows to columns, and `commands` rows to a name and a value. */
export function track(values, notes, commands = {}, rows = 16) {
  const [n, f] = [Array(4 * rows).fill(0), Array(2 * rows).fill(0)];
  for (const [row, columns] of Object.entries(notes))
    for (const [column, note] of [columns].flat().entries()) n[+row + rows * column] = note;
  for (const [row, [name, value]] of Object.entries(commands))
    [f[row], f[+row + rows]] = [NAMES.indexOf(name) + 1, value];
  return { i: list(values), p: [1], c: [{ n, f }] };
}

export const song = (songData, fields) => ({
  songData,
  rowLen: 2001,
  patternLen: 16,
  endPattern: 0,
  numChannels: songData.length,
  ...fields,
});

function wave(form, phase) {
  const u = phase % 1;
  if (!form) return Math.sin(6.283184 * phase);
  return [u < 0.5 ? 1 : -1, 2 * u - 1, 1 - Math.abs(4 * u - 2)][form - 1];
}

function addNote(sum, start, note, v, rowLen) {
  const [attack, sustain, release] = [v.attack, v.sustain, v.release].map((x) => 4 * x * x);
  const phases = [0, 0];
  for (let j = 0; j < attack + sustain + release && start + j < sum.length; j++) {
    const t = Math.max(j - attack - sustain, 0) / (release || 1);
    const e = j < attack ? j / attack : (1 - t) * 3 ** ((-t * v.decay) / 16);
    const turn = Math.floor(j / Math.max(rowLen * 2 ** (2 - v.chordSpeed), 1)) % 3;
    const pitch = note + [0, v.chord >> 4, v.chord & 15][turn] - 256;
    for (const [i, osc] of ['osc1', 'osc2'].entries()) {
      const step = 0.003959503758 * 2 ** ((pitch + v[`${osc}Semitone`]) / 12);
      phases[i] += step * (1 + 0.0008 * i * v.osc2Detune) * e ** (v[`${osc}Sweep`] / 32);
      sum[start + j] += 80 * e * wave(v[`${osc}Waveform`], phases[i]) * v[`${osc}Volume`];
    }
  }
}

function modelTrack({ i, p, c }, { rowLen, patternLen, endPattern }) {
  const frames = rowLen * patternLen * (endPattern + 1);
  const [sum, left, right] = [0, 0, 0].map(() => new Float64Array(frames));
  const v = Object.fromEntries(NAMES.map((name, index) => [name, i[index]]));
  let [low, band] = [0, 0];
  for (let k = 0; k < frames; k++) {
    const row = (k / rowLen) % patternLen;
    const pattern = k % rowLen === 0 && c[p[Math.floor(k / rowLen / patternLen)] - 1];
    if (pattern) {
      if (pattern.f[row]) v[NAMES[pattern.f[row] - 1]] = pattern.f[row + patternLen];
      for (const note of pattern.n.filter((one, at) => one && at % patternLen === row))
        addNote(sum, k, note, v, rowLen);
    }
    const swept = (form, speed, amount) =>
      0.5 + (wave(form, (2 ** (speed - 8) / rowLen) * k) * amount) / 512;
    const lfo = v.lfoOn ? swept(v.lfoWaveform, v.lfoSpeed, v.lfoAmount) : 1;
    const f = 1.5 * Math.sin((Math.PI * 43.23529 * v.cutoff * lfo) / 44100);
    low += f * band;
    const high = (sum[k] - band) * (1 - v.resonance / 255) - low;
    band += f * high;
    let y = { 1: high, 3: band }[v.filter] ?? low;
    const d = v.distortion / 1e5;
    if (d) y = Math.sin((Math.PI / 2) * Math.max(-1, Math.min(d * y, 1))) / d;
    y *= v.drive / 32;
    const pan = swept(0, v.panSpeed, v.panAmount);
    const distance = Math.floor((v.echoTime * rowLen) / 2);
    const heard = distance ? [right[k - distance], left[k - distance]] : [0, sum[k]];
    left[k] = y * (1 - pan) + ((heard[0] ?? 0) * v.echoAmount) / 255;
    right[k] = y * pan + ((heard[1] ?? 0) * v.echoAmount) / 255;
  }
  return [left, right];
}

export function model(data) {
  const tracks = data.songData.map((one) => modelTrack(one, data));
  return [0, 1].map((side) =>
    tracks[0][side].map((_, k) => tracks.reduce((sum, one) => sum + one[side][k], 0) / 32768),
  );
}
