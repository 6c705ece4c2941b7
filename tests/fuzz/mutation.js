// Seeded mutation of everything that `load` reads, starting from the examples in all their forms.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import LZString from 'lz-string';
import { writersOf } from '../../js/api/convert.js';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { convert, info, KilotoneError, load, render, toLink } from '../../js/index.js';
import { dro, imf, KEY_OFF, oldDro, raw, TONE, vgm } from '../opl2/files.js';
import { plainSboxes } from '../soundbox/files.js';
import { BELL, bnk, ibk, op2, opli, REED, soundsDat, wopl } from '../support/banks.js';
import { examplePath } from '../support/songs.js';

const GAME_SOURCE = `const ROW = 900, rest = [0, 0], blip: Effect = [8,0,0,0,99,1,0,0,0,0,0,0,0,9,90,900,99];
  function hit() { return audio_create_sound(140, [...blip], ROW); }
  this.sounds = { a: { instrument: { osc1_vol: 99, env_release: 900, env_master: 99 }, note: 99 } };
  play.apply(void 0, [ROW, [[blip, [1], [[140, ...rest]]]]] as const);
  x = { rowLen: ROW, songLen: 1, songData: [{ osc1_vol: 9, lfo_osc1_freq: 1, notes: [140, 0, 9] }] };`;

const ODD_VALUES = [
  '-1',
  '0',
  '0.5',
  '255',
  '256',
  '65536',
  '1e9',
  '1e99',
  '1e999',
  'null',
  'true',
  '"x"',
  '""',
  '[]',
  '{}',
  '[[]]',
  'x',
  '{"toString":1}',
  '{"__proto__":[]}',
];

const ignoreRefusal = (error) => {
  if (!(error instanceof KilotoneError)) throw error;
};

export function examplePieces() {
  const names = readdirSync(examplePath(''), { recursive: true }).filter((name) =>
    /\.(json|sbox|synth|opl2|retro|scsyndef|zzfxm?)$/.test(name),
  );
  return Promise.all(
    names.sort().map((name) => load(readFileSync(join(examplePath(''), name)), { name })),
  );
}

function legacyOf([rowLen, tracks]) {
  const songData = tracks.map(([values, p, patterns]) => ({
    ...Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, values[i]])),
    p,
    c: patterns.map((n) => ({ n })),
  }));
  return JSON.stringify({ rowLen, endPattern: 9, songData });
}

/** Logs in the formats that are read and not written. */
export function untidyLogs() {
  const note = [[1, 0x20], ...TONE, 256, KEY_OFF, 100];
  const old = [0, 8, 1, 0x20, ...TONE.flat(), 3, 5, 1, 2, 1, 0x20, 1, 4, 1, 0, ...KEY_OFF, 0, 99];
  const others = [raw(0x67, 0x66, 0, 1, 0, 0, 0, 9), raw(0x50, 0x9f), raw(0x5f, 5, 1)];
  return [
    oldDro(old, [0, 0, 0, 0], 389),
    dro([[0x105, 1], ...note], '\xff\xff\x1aOne\0'),
    vgm(others, { loop: note, tags: ['A'], fields: { 92: 14318180, 124: 9 }, command: 0x5e }),
    imf(note, Buffer.alloc(88, 65)),
    Buffer.concat([Buffer.from('ADLIB\x01A\0B\0\0\x20\0\0\0'), imf(note)]),
  ];
}

/** Files, as bytes. */
export async function seedFiles() {
  const effect = readFileSync(examplePath('jagex/coin.synth'));
  const files = [GAME_SOURCE, ...untidyLogs(), soundsDat([7, 3], [effect, effect])];
  const voices = Array(128).fill({ ...REED, offset: -3, key: 40, detune: 9, second: BELL });
  files.push(ibk(voices), op2(voices), opli(voices[0]), wopl([voices], []), bnk([REED, BELL]));
  files.push(...plainSboxes());
  for (const piece of await examplePieces()) {
    for (const format of Object.keys(writersOf(piece)))
      files.push(await convert(piece, format).catch(ignoreRefusal));
    files.push(
      piece.bytes,
      await toLink(piece),
      await toLink(piece, { plSynth: true }).catch(ignoreRefusal),
    );
    if (piece.song?.length !== 2) continue;
    const legacy = legacyOf(piece.song);
    files.push(
      legacy,
      `#${LZString.compressToBase64(legacy)}`,
      gzipSync(legacy),
      Buffer.alloc(3333, 1),
    );
  }
  return files.filter(Boolean).map((file) => Buffer.from(file));
}

/** Returns a function that gives whole numbers below its argument. */
export function randomNumbers(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function mutate(file, below) {
  const at = below(file.length);
  const splice = (length, ...parts) =>
    Buffer.concat([file.subarray(0, at), ...parts, file.subarray(at + length)]);
  const swapValue = () => {
    const text = file.toString('latin1');
    const odd = ODD_VALUES[below(ODD_VALUES.length)];
    const pattern = below(3) ? /-?\d[\d.]*|"\w*"(?!:)/ : /\[[^[\]]*\]|\{[^{}]*\}/;
    return Buffer.from(text.slice(0, at) + text.slice(at).replace(pattern, odd), 'latin1');
  };
  const from = below(file.length);
  return [
    swapValue,
    swapValue,
    swapValue,
    () => splice(1, Buffer.of(below(256))),
    () => splice(1, Buffer.of(file[at] ^ (1 << below(8)))),
    () => splice(1 + below(20)),
    () => splice(0, file.subarray(from, from + below(60))),
    () => file.subarray(0, at),
  ][below(8)]();
}

/** Damaged input must end in finite sound or a KilotoneError. Returns whether it was accepted. */
export async function assertHandled(file) {
  const piece = await load(file).catch(ignoreRefusal);
  if (!piece) return false;
  const audio = await render(piece, { seconds: 0.2 }).catch(ignoreRefusal);
  assert.ok(
    !audio || audio.channels.every((samples) => samples.every(Number.isFinite)),
    'a sample is not finite',
  );
  await info(piece);
  for (const format of Object.keys(writersOf(piece)))
    await convert(piece, format).catch(ignoreRefusal);
  return true;
}
