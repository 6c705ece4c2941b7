// One short piece of every kind, for tests of what has to take them all.

import { readFileSync } from 'node:fs';
import { load } from '../../js/index.js';
import { ar, defFile, kr, mul, play } from './defs.js';
import { BUSY_SONG, examplePath, pattern, sonant } from './songs.js';

/** A register, its value, and the ticks to wait after it. */
const OPL2_WRITES = [
  [0x20, 0x21, 0],
  [0x23, 0x21, 0],
  [0x40, 0x18, 0],
  [0x60, 0xf4, 0],
  [0x63, 0xf2, 0],
  [0x83, 0x28, 0],
  [0xa0, 0x44, 0],
  [0xb0, 0x32, 100],
  [0xb0, 0x12, 50],
];
const hex = (byte) => byte.toString(16).padStart(2, '0');
const opl2Lines = OPL2_WRITES.map(
  ([register, value, ticks]) => `r ${hex(register)} ${hex(value)}\n${ticks ? `w ${ticks}\n` : ''}`,
);
const imfFile = Uint8Array.from([[0, 0, 0], ...OPL2_WRITES].flatMap((write) => [...write, 0]));

const FREE_WHEN_DONE = 2;
const ping = mul(ar.LPF(ar.Saw(220), 900), kr.Line(0.5, 0, 0.3, FREE_WHEN_DONE));

const exampleDef = (name) => ({
  engine: 'synthdef',
  data: readFileSync(examplePath(`synthdef/${name}.scsyndef`), 'base64'),
});

const notes = [pattern({ 0: 147, 4: 150, 8: -1, 12: 140 })];

export const PIECES = {
  song: BUSY_SONG,
  instrument: {
    instrument: sonant({ fx_delay_time: 2, fx_delay_amt: 90 }),
    note: 150,
    rowLen: 3000,
  },
  jagex: readFileSync(examplePath('jagex/coin.synth')),
  opl2: `OPL2 100\n${opl2Lines.join('')}`,
  imf: await load(imfFile, { name: 'tone.imf' }),
  retro: readFileSync(examplePath('retro/night-drive.retro')),
  synthdef: defFile({ name: 'ping', units: [play(0, ping, ping)] }),
  zzfx: 'zzfx(...[.8,0,523,.01,.04,.1,1,1.4,2,,262,.05,,.5,,,.02,,,,-900])',
  zzfxm: '[[[.8,0,220,,.1,.1,2,1.5]],[[[,-.5,12,,15.5,-1]]],[0,0],300]',
  mixed: [
    1500,
    [
      [sonant({ noise_fader: 40 }), [1], notes, { volume: 0.5 }],
      [JSON.parse(readFileSync(examplePath('jagex/coin.json'))), [1], notes, { pan: 0.5 }],
      [{ engine: 'opl2', operators: [{ amp: 40 }, { attack: 0 }] }, [1], notes],
      [exampleDef('bass'), [1], notes, { effect: exampleDef('chorus') }],
    ],
  ],
};
