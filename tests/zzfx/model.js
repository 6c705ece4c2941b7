// ZzFX and ZzFXM a frame at a time, as docs/zzfx.md describes them.

import { VALUES } from '../../js/engines/zzfx/values.js';

export const RATE = 44100;
const TURN = 2 * Math.PI;
const { abs, ceil, cos, floor, max, min, round, sin, trunc } = Math;

/** An effect's list, from its values by name. */
export const listOf = (values) => VALUES.map(({ name }) => values[name]);

function waveAt(x, shape, isOld) {
  if (!shape) return sin(TURN * x);
  if (shape <= 1) return 1 - 4 * abs(x - round(x));
  if (shape <= 2) return 1 - 2 * (x - floor(x));
  if (shape <= 3) return max(-1, min(1, Math.tan(TURN * x)));
  return sin((TURN * (isOld ? x % 1 : x)) ** 3);
}

function biquad(filter) {
  const angle = (TURN * 2 * abs(filter)) / RATE;
  const [alpha, edge] = [sin(angle) / 4, (1 + Math.sign(filter) * cos(angle)) / 2];
  let [x1, x2, y1, y2] = [0, 0, 0, 0];
  return (x) => {
    const ahead = edge * (x - 2 * Math.sign(filter) * x1 + x2);
    const y = (ahead + 2 * cos(angle) * y1 - (1 - alpha) * y2) / (1 + alpha);
    [x1, x2, y1, y2] = [x, x1, y, y1];
    return y;
  };
}

const oldNoise = (x) => (((x + 1) * 1e9) % 2) - 1;

export function effectModel(list, isOld = false) {
  const v = Object.fromEntries(VALUES.map(({ name, usual }, i) => [name, list[i] ?? usual]));
  const attack = isOld ? 99 + v.attack * RATE : v.attack * RATE || 9;
  const [decay, sustain, release, delay] = [v.decay, v.sustain, v.release, v.delay].map(
    (s) => s * RATE,
  );
  const length = trunc(attack + decay + sustain + release + delay);
  const envelope = (i) => {
    if (i < attack) return i / attack;
    if (i < attack + decay) return 1 + ((v.sustainVolume - 1) * (i - attack)) / decay;
    if (i < attack + decay + sustain) return v.sustainVolume;
    return release && (v.sustainVolume * max(0, length - delay - i)) / release;
  };
  const period = trunc(v.repeatTime * RATE);
  const first = max(1, trunc(v.pitchJumpTime * RATE));
  const pitch = (i) => {
    const m = (period ? i % abs(period) : i) + 1;
    const between = period ? abs(period) * ceil(first / abs(period)) : Infinity;
    const jumps = i < first ? 0 : 1 + floor((i - first) / between);
    const slid = (500 * v.slide * m) / RATE + (250 * v.deltaSlide * m * (m + 1)) / RATE ** 2;
    return v.frequency + jumps * v.pitchJump + slid;
  };
  const shaped = (x) => {
    if (v.shape > 4 && !isOld) return x % 1 < v.shapeCurve / 2 ? 1 : -1;
    const wave = waveAt(x, v.shape, isOld);
    return (wave < 0 || (isOld && !wave) ? -1 : 1) * abs(wave) ** v.shapeCurve;
  };

  const filter = v.filter && !isOld ? biquad(v.filter) : (x) => x;
  const samples = new Float64Array(max(length, 0));
  for (let i = 0, x = 0, z = 0, y = 0; i < length; i++) {
    if (!((i + 1) % trunc(100 * v.bitCrush))) {
      y =
        shaped(x) *
        envelope(i) *
        (period ? 1 - v.tremolo + v.tremolo * sin((TURN * i) / period) : 1);
      if (delay)
        y = (y + (i < delay ? 0 : samples[trunc(i - delay)] * min(1, (length - i) / delay))) / 2;
      y = filter(y);
    }
    samples[i] = y;
    const swing = cos((TURN * v.modulation * (isOld ? TURN * z : i)) / RATE);
    const step = (pitch(i) / RATE) * (isOld && v.modulation > 0 ? -swing : swing);
    x += step * (1 + v.noise * (isOld ? oldNoise(sin(i)) : sin(i ** 5)));
    z += step * (1 + v.noise * oldNoise(sin(i) ** 2));
  }
  return samples.map((y) => 0.3 * v.volume * y);
}

function noteModel(values, note) {
  const named = Object.fromEntries(VALUES.map(({ name }, i) => [name, values[i]]));
  const pitch = named.frequency
    ? { frequency: named.frequency * 2 ** ((note - 12) / 12) }
    : { frequency: 0, shape: 0 };
  return effectModel(listOf({ ...named, ...pitch }), true);
}

function rowsOfChannel(patterns, sequence, index) {
  let start = 0;
  return sequence.flatMap((number, step) => {
    const [instrument = 0, pan = 0, ...values] = patterns[number][index] ?? [0, 0, 0];
    const rows = values.map((value = 0, i) => ({ value, instrument, pan, at: start + i }));
    start += patterns[number][0].length - 2;
    if (step < sequence.length - 1) rows.at(-1).at = start - 1;
    return rows;
  });
}

export function songModel([instruments, patterns, sequence, bpm = 125]) {
  const rowLen = trunc(((RATE / bpm) * 60) / 4);
  const count = max(...sequence.map((number) => patterns[number].length));
  const channels = Array.from({ length: count }, (_, i) => rowsOfChannel(patterns, sequence, i));
  const frames = rowLen * max(...channels.flat().map(({ at }) => at + 1));
  const [left, right] = [new Float64Array(frames), new Float64Array(frames)];
  for (const rows of channels) {
    let [sound, played, attenuation, pan, started] = [[], 0, 0, 0, -1];
    rows.forEach((row, i) => {
      const note = trunc(row.value);
      if (row.value) [attenuation, pan] = [row.value % 1, row.pan];
      if (note)
        [sound, played, started] = [
          note > 0 ? noteModel(instruments[row.instrument], note) : [],
          0,
          row.instrument,
        ];
      const next = rows[i + 1];
      const fades = !next || trunc(next.value) || next.instrument !== started;
      for (let frame = 0; frame < rowLen; frame++) {
        const sample = ((1 - attenuation) * (sound[played++] ?? 0)) / 2;
        left[row.at * rowLen + frame] += sample * (1 - pan);
        right[row.at * rowLen + frame] += sample * (1 + pan);
        if (fades && frame >= rowLen - 98 && attenuation < 1) attenuation += 1 / 99;
      }
    });
  }
  return [left, right];
}
