// node tests/fuzz/run.js TARGET SECONDS: fuzzes `js` or `midi` by mutation, or a kind of piece with
// libFuzzer. What it has learnt and what it finds stay in build/fuzz/. The files under the folder
// FUZZ_SEEDS, if that is set, are starting points too.

import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jobFor } from '../../js/api/render.js';
import {
  KIND_JAGEX,
  KIND_OPL2,
  KIND_RETRO,
  KIND_SONG,
  KIND_SYNTHDEF,
  KIND_ZZFX,
} from '../../js/core/abi.js';
import { load } from '../../js/index.js';
import { midiSeeds } from '../midi/files.js';
import {
  assertHandled,
  examplePieces,
  mutate,
  randomNumbers,
  seedFiles,
  untidyLogs,
} from './mutation.js';

const KINDS = {
  song: KIND_SONG,
  soundbox: KIND_SONG, // from the songs and notes that have that engine
  jagex: KIND_JAGEX,
  opl2: KIND_OPL2,
  retro: KIND_RETRO,
  synthdef: KIND_SYNTHDEF,
  zzfx: KIND_ZZFX,
};
const LARGEST_SEED = 16384;
const SLOW_MS = 10000;

const [target, seconds] = process.argv.slice(2);
const folder = join('build/fuzz', target);
mkdirSync(folder, { recursive: true });

const { FUZZ_SEEDS } = process.env;
const moreFiles = (FUZZ_SEEDS ? readdirSync(FUZZ_SEEDS, { recursive: true }) : [])
  .map((name) => join(FUZZ_SEEDS, name))
  .filter((path) => statSync(path).isFile() && statSync(path).size <= 8 * LARGEST_SEED)
  .map((path) => readFileSync(path));

async function fuzzJs(seeds) {
  const seed = Date.now() % 2 ** 32;
  const below = randomNumbers(seed);
  const groups = [seeds, moreFiles].filter((files) => files.length);
  const counts = { true: 0, false: 0 };
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) {
    const files = groups[below(groups.length)];
    let file = files[below(files.length)];
    do file = mutate(file, below);
    while (below(2));
    try {
      const start = Date.now();
      counts[await assertHandled(file)]++;
      if (Date.now() - start > SLOW_MS) throw new Error('it is slow');
    } catch (error) {
      const path = join(folder, `fault-${seed}-${counts.true + counts.false}`);
      writeFileSync(path, file);
      console.error(path, error);
      process.exitCode = 1;
    }
  }
  console.log(`${target}, seed ${seed}: ${counts.true} accepted, ${counts.false} refused`);
}

async function fuzzC() {
  const kind = KINDS[target];
  const more = [];
  for (const file of moreFiles) more.push(await load(file).catch(() => undefined));
  for (const [i, piece] of [...(await examplePieces()), ...more.filter(Boolean)].entries()) {
    if (target === 'soundbox' && !JSON.stringify(piece).includes('"soundbox"')) continue;
    const job = await jobFor(piece, {});
    const data = piece.kind === target && piece.bytes ? piece.bytes : job.kind === kind && job.data;
    if (data) writeFileSync(join(folder, `seed-${i}`), data.subarray(0, LARGEST_SEED));
  }
  for (const [i, log] of (kind === KIND_OPL2 ? untidyLogs() : []).entries())
    writeFileSync(join(folder, `log-${i}`), log);
  const flags = [
    `-max_total_time=${seconds}`,
    `-max_len=${LARGEST_SEED}`,
    '-timeout=60',
    '-print_final_stats=1',
    `-artifact_prefix=${folder}-`,
  ];
  const env = { ...process.env, FUZZ_KIND: kind };
  process.exitCode =
    spawnSync('build/fuzz/target', [...flags, folder], { env, stdio: 'inherit' }).status ?? 1;
}

const seedsOf = { js: seedFiles, midi: midiSeeds }[target];
await (seedsOf ? fuzzJs(await seedsOf()) : fuzzC());
