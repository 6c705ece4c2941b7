// Sonant as docs/sonant.md defines it, a frame at a time in doubles, with no shortcuts and no noise.

import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';

const STEPS = Array.from({ length: 4096 }, (_, i) => i / 4096);
const WAVES = [
  (u) => Math.sin(6.283184 * u),
  (u) => (Math.sin(6.283184 * u) < 0 ? -1 : 1),
  (u) => u - 0.5,
  (u) => (u < 0.5 ? 4 * u - 1 : 3 - 4 * u),
].map((shape) => Float32Array.from(STEPS, shape));

const wave = (form, cycles) => WAVES[form][Math.floor(cycles * 4096) & 4095];

function addNote([left, right], v, note, start, rowLen) {
  const { env_attack: attack, env_sustain: sustain, env_release: release } = v;
  const oscillators = ['osc1', 'osc2'].map((name) => {
    const [oct, det, detune, xenv, vol, waveform] = Object.keys(v)
      .filter((key) => key.startsWith(name))
      .map((key) => v[key]);
    const step = (1.059463094 ** (note - 128 + 12 * (oct - 8) + det) * (1 + 0.0008 * detune)) / 256;
    return { step, xenv, vol, waveform, bent: name === 'osc1' && v.lfo_osc1_freq, phase: 0 };
  });
  const [lfoRate, panRate] = [v.lfo_freq, v.fx_pan_freq].map((speed) => 2 ** (speed - 8) / rowLen);
  let [low, band] = [0, 0];
  for (let j = attack + sustain + release - 1; j >= 0; j--) {
    const k = start + j;
    const e =
      j < attack ? j / attack : j < attack + sustain ? 1 : 1 - (j - attack - sustain) / release;
    const lfo = 0.5 + (wave(v.lfo_waveform, k * lfoRate) * v.lfo_amt) / 512;
    let s = 0;
    for (const osc of oscillators) {
      const step = osc.bent < 0 ? osc.step + lfo : osc.step;
      osc.phase += step * (osc.xenv ? e * e : 1) * (osc.bent > 0 ? lfo : 1);
      s += (wave(osc.waveform, osc.phase) * osc.vol * e) / 255;
    }
    const f = 1.5 * wave(0, (v.fx_freq * (v.lfo_fx_freq ? lfo : 1)) / 88200);
    low += f * band;
    const high = ((s - band) * v.fx_resonance) / 255 - low;
    band += f * high;
    const y = [s, high, low, band, low + high][v.fx_filter] * 0.00238 * v.env_master;
    const pan = 0.5 + (wave(0, k * panRate) * v.fx_pan_amt) / 512;
    left[k] += y * (1 - pan);
    right[k] += y * pan;
  }
}

export function modelOf([rowLen, tracks]) {
  const parts = tracks.map(([values, sequence, patterns]) => {
    const v = Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, values[i]]));
    const [delay, gain] = [Math.floor((v.fx_delay_time * rowLen) / 2), v.fx_delay_amt / 255];
    const tail =
      v.env_attack +
      v.env_sustain +
      v.env_release +
      delay * Math.ceil(Math.log(0.1) / Math.log(gain));
    const rows = sequence.flatMap((step) => patterns[step - 1] ?? Array(32).fill(0));
    return { v, delay, gain, rows, frames: rows.length && rows.length * rowLen + tail };
  });
  const frames = Math.max(...parts.map((part) => part.frames));
  const mix = [new Float64Array(frames), new Float64Array(frames)];
  for (const { v, delay, gain, rows } of parts) {
    const [left, right] = [new Float64Array(frames), new Float64Array(frames)];
    for (const [row, note] of rows.entries())
      if (note) addNote([left, right], v, note, row * rowLen, rowLen);
    for (let i = 0; i < frames; i++) {
      if (i >= delay) left[i] += gain * right[i - delay];
      if (i >= delay) right[i] += gain * left[i - delay];
      mix[0][i] += left[i];
      mix[1][i] += right[i];
    }
  }
  return mix;
}
