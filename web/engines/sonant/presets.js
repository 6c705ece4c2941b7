// Sonant presets, by the names of js/engines/sonant/instrument.js. What is not given is 0.

import { SONANT_FIELDS } from '../../../js/engines/sonant/instrument.js';

const [SINE, SQUARE, SAW, TRIANGLE] = [0, 1, 2, 3];
const [HIGH_PASS, LOW_PASS, BAND_PASS] = [1, 2, 3];

/** @param {Record<string, Record<string, number>>} groups */
const patch = (groups) =>
  SONANT_FIELDS.map((field) => {
    const [group, ...name] = field.split('_');
    return groups[group]?.[name.join('_')] ?? 0;
  });

export const SONANT_PRESETS = {
  'Synth lead': {
    'Soft lead': patch({
      osc1: { oct: 8, vol: 200, waveform: TRIANGLE },
      osc2: { oct: 8, detune: 5, vol: 140, waveform: SAW },
      env: { attack: 300, sustain: 3500, release: 11000, master: 177 },
      fx: {
        filter: LOW_PASS,
        freq: 4200,
        resonance: 210,
        delay_time: 6,
        delay_amt: 70,
        pan_freq: 4,
        pan_amt: 60,
      },
    }),
    'Chip lead': patch({
      osc1: { oct: 8, vol: 150, waveform: SQUARE },
      osc2: { oct: 9, detune: 3, vol: 50, waveform: SQUARE },
      env: { attack: 50, sustain: 3000, release: 4500, master: 141 },
      fx: { delay_time: 6, delay_amt: 45 },
    }),
    'Saw pluck': patch({
      osc1: { oct: 8, vol: 255, waveform: SAW },
      osc2: { oct: 8, detune: 6, vol: 210, waveform: SAW },
      env: { attack: 40, sustain: 600, release: 8000, master: 419 },
      fx: {
        filter: LOW_PASS,
        freq: 6000,
        resonance: 170,
        delay_time: 3,
        delay_amt: 90,
        pan_freq: 5,
        pan_amt: 110,
      },
      lfo: { fx_freq: 1, freq: 3, amt: 170 },
    }),
  },
  'Tuned percussion': {
    'Glass bell': patch({
      osc1: { oct: 8, vol: 220, waveform: SINE },
      osc2: { oct: 9, det: 7, detune: 9, vol: 80, waveform: SINE },
      env: { attack: 30, release: 42000, master: 113 },
      fx: { delay_time: 8, delay_amt: 95, pan_freq: 3, pan_amt: 120 },
    }),
  },
  'Synth pad': {
    'Slow pad': patch({
      osc1: { oct: 8, vol: 255, waveform: SAW },
      osc2: { oct: 8, detune: 7, vol: 220, waveform: SAW },
      env: { attack: 26000, sustain: 30000, release: 50000, master: 189 },
      fx: {
        filter: LOW_PASS,
        freq: 3200,
        resonance: 170,
        delay_time: 12,
        delay_amt: 80,
        pan_freq: 2,
        pan_amt: 130,
      },
      lfo: { fx_freq: 1, freq: 3, amt: 120, waveform: TRIANGLE },
    }),
  },
  Bass: {
    'Round bass': patch({
      osc1: { oct: 8, vol: 240, waveform: SINE },
      osc2: { oct: 8, vol: 170, waveform: SAW },
      env: { attack: 120, sustain: 4000, release: 5500, master: 161 },
      fx: { filter: LOW_PASS, freq: 1200, resonance: 220 },
    }),
    'Acid bass': patch({
      osc1: { oct: 8, vol: 255, waveform: SAW },
      osc2: { oct: 8, detune: 2, vol: 255, waveform: SQUARE },
      env: { attack: 60, sustain: 3000, release: 3600, master: 261 },
      fx: { filter: LOW_PASS, freq: 2600, resonance: 90 },
      lfo: { fx_freq: 1, freq: 4, amt: 200 },
    }),
  },
  Drums: {
    Kick: patch({
      osc1: { oct: 6, xenv: 1, vol: 255, waveform: SINE },
      osc2: { oct: 6, det: 7, xenv: 1, vol: 90, waveform: SINE },
      env: { attack: 30, sustain: 300, release: 7500, master: 197 },
    }),
    Snare: patch({
      osc1: { oct: 7, xenv: 1, vol: 150, waveform: TRIANGLE },
      noise: { fader: 230 },
      env: { attack: 20, sustain: 250, release: 6500, master: 233 },
      fx: { filter: LOW_PASS, freq: 9000, resonance: 240 },
    }),
    'Hi-hat': patch({
      noise: { fader: 255 },
      env: { attack: 10, sustain: 200, release: 2800, master: 207 },
      fx: { filter: HIGH_PASS, freq: 9500, resonance: 170, pan_freq: 6, pan_amt: 70 },
    }),
    Tom: patch({
      osc1: { oct: 7, xenv: 1, vol: 240, waveform: TRIANGLE },
      noise: { fader: 25 },
      env: { attack: 30, sustain: 900, release: 13000, master: 197 },
      fx: { filter: LOW_PASS, freq: 2400, resonance: 230 },
    }),
  },
  'Sound effects': {
    Wind: patch({
      noise: { fader: 255 },
      env: { attack: 45000, sustain: 25000, release: 70000, master: 243 },
      fx: { filter: BAND_PASS, freq: 2600, resonance: 200, pan_freq: 3, pan_amt: 170 },
      lfo: { fx_freq: 1, freq: 3, amt: 150 },
    }),
  },
};
