// ZzFXM's own player, for the benchmark.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { needPath } from './measuring.js';

/** @returns {(song: any[]) => number[][]} renders a song, with `randomness` at 0 */
export function openZzfxm() {
  const folder = needPath('ZZFXM', 'a checkout of keithclark/ZzFXM');
  const source = ['zzfx.js', 'zzfxm.js'].map((name) => readFileSync(join(folder, name), 'utf8'));
  const play = runInThisContext(`(window) => {${source.join(';\n')};\nreturn zzfxM}`)({
    AudioContext: Object,
  });
  /** @param {(number | null)[]} values */
  const steady = (values) => Array.from(values, (value, i) => (i === 1 ? 0 : (value ?? undefined)));
  return ([instruments, patterns, sequence, bpm]) =>
    play(instruments.map(steady), patterns, sequence, bpm ?? undefined);
}
