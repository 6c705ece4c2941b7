// What the model reads before every link, so that it knows the usual keys, words and sizes of
// numbers. It is part of version 1 of the format: any change here would break every link.

const RAMP = [
  [0, 0],
  [65535, 65535],
];
const SWELL = {
  from: 0,
  to: 100,
  points: [
    [0, 0],
    [4096, 65535],
    [65535, 0],
  ],
};
const WOBBLE = { wave: 'sine', from: 10, to: 10, points: RAMP };
const POLE = { frequency: 32768, magnitude: 16384 };

const JAGEX = {
  engine: 'jagex',
  version: 1,
  tones: [
    {
      start: 0,
      duration: 500,
      pitch: { wave: 'square', from: 100, to: 1000, points: RAMP },
      volume: SWELL,
      vibrato: { rate: WOBBLE, depth: SWELL },
      tremolo: { rate: WOBBLE, depth: SWELL },
      gate: { closed: { ...WOBBLE, wave: 'saw' }, open: SWELL },
      harmonics: [{ volume: 100, offset: 0, delay: 0 }],
      echo: { delay: 50, volume: 50 },
      filter: {
        gain: 0,
        endGain: 0,
        zeros: [POLE],
        poles: [{ ...POLE, endFrequency: 32768, endMagnitude: 16384 }],
        points: RAMP,
      },
    },
    {
      start: 0,
      duration: 200,
      pitch: { wave: 'noise', from: 200, to: 200, points: RAMP },
      volume: SWELL,
      harmonics: [{ volume: 100, offset: 0, delay: 0 }],
    },
  ],
};

// biome-ignore format: a list of names
const OPERATOR = {
  amp: 63, fscale: 1, wave: 0, attack: 8, decay: 8, sustain: 8, release: 8,
  suse: 1, escale: 0, rscale: 0, amod: 0, fmod: 0,
};
const CHANNEL = {
  Feedback: 0,
  Network: 1,
  operators: [{ ...OPERATOR, amp: 40, attack: 0, decay: 12, sustain: 15, release: 4 }, OPERATOR],
};

const SYNTHDEF = { engine: 'synthdef', data: '', set: { amp: 0.5 } };

export const PRIMER_INSTRUMENTS = [
  JAGEX,
  { engine: 'opl2', drum: 'snare', ...CHANNEL },
  { engine: 'opl2', ...CHANNEL },
  { engine: 'synthdef', data: '', def: '', variant: '' },
  SYNTHDEF,
  // biome-ignore format: a row for each instrument
  ...[
    [7, 0, 0, 0, 192, 2, 7, 0, 8, 0, 192, 3, 0, 200, 2000, 20000, 192, 2, 8000, 255, 6, 96, 4, 128, 0, 1, 5, 160, 0],
    [8, 0, 0, 1, 255, 0, 8, 0, 0, 1, 255, 0, 128, 50, 150, 5000, 160, 1, 1000, 240, 0, 0, 0, 0, 0, 0, 0, 0, 0],
  ],
];

export const PRIMER_TRACK_EXTRAS = [{ volume: 0.5, pan: -0.25, effect: SYNTHDEF }, 0, 0];

export const PRIMER_SONG_EXTRAS = [{ version: 1, title: 'The Song', author: '', loop: 32 }, 0];

/** As a SynthDef file has them: each after its length. @param {string} names */
const counted = (names) =>
  names.replace(/(\S+)\s*/g, (_, name) => String.fromCharCode(name.length) + name);

export const PRIMER_TEXT = `OPL2 60
r B0 31
w 1
%retro 1.0;
%rate 60;

x dict "amp" 63 m "attack" 0 m "decay" 8 m "sustain" 15 m "release" 4 m "fscale" 1 m end instr @lead
sgraph plane ramp end
|;
SCgf\0\0\0\x02\0\x01${counted(`out freq note gate amp pan mix Control SinOsc Saw Pulse LFTri WhiteNoise
  RLPF FreeVerb MulAdd UnaryOpUGen BinaryOpUGen EnvGen Pan2 Out`)}`;
