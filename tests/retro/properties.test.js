// Random scores, held to a model that works out every cycle the slow and obvious way.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { KIND_RETRO } from '../../js/core/abi.js';
import { KilotoneError, load } from '../../js/index.js';
import { runNative } from '../support/native.js';
import { compile, instrument, pitchBits, pitchIn, script } from './scripts.js';

const SEED = 3812;
const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7, 8];

const between = (min, max) => fc.integer({ min, max });
const overlap = (a, b) => a.start < b.end && b.start < a.end;
const isReserved = (event, cycle) => event.start <= cycle && cycle < event.end;

/** Events that follow one another, as on one channel or one drum. */
const lane = (longestGap, most) =>
  fc
    .array(fc.tuple(between(0, longestGap), between(1, 9), between(1, 6), fc.nat()), {
      maxLength: most,
      size: 'max',
    })
    .map((parts) => {
      let end = 0;
      return parts.map(([gap, audible, tail, order]) => {
        const start = end + gap;
        end = start + audible + tail;
        return { start, release: start + audible, end, order };
      });
    });

/** Every note has its own pitch, by which it can be found in the output. */
const withPitches = (notes) => notes.map((note, i) => ({ ...note, F: 70000 + 100 * i }));

function bodyOf({ notes, hits }) {
  const lines = [...notes, ...hits]
    .sort((a, b) => a.order - b.order)
    .map(({ start, release, end, F, drum }) => {
      const times = `${start} ${end - start} ${release - start}`;
      return drum === undefined ? `${times} =i ${F} n` : `${times} ${drum} r`;
    });
  return `x x x x instr @i\n${lines.join('\n')}`;
}

function assertPlayed(output, { notes, hits }) {
  assert.equal(output.cycles, Math.max(0, ...[...notes, ...hits].map(({ end }) => end)));
  const channels = new Map();
  for (let cycle = 0; cycle < output.cycles; cycle++) {
    const registers = output.at(cycle);
    const drums = hits.filter((hit) => isReserved(hit, cycle));
    const struck = drums.filter(({ release }) => cycle < release);
    const drumBits = struck.reduce((bits, { drum }) => bits | (16 >> drum), 0);
    assert.equal(registers[0xbd], (drums.length ? 32 : 0) | drumBits, `cycle ${cycle}`);

    const keyed = CHANNELS.filter((channel) => registers[0xb0 + channel] & 32);
    const reserved = notes.filter((note) => isReserved(note, cycle));
    assert.equal(keyed.length, reserved.filter(({ release }) => cycle < release).length);
    for (const note of reserved) {
      const holdsNote = (channel) => pitchIn(registers, channel) === pitchBits(note.F);
      if (cycle === note.start) channels.set(note, keyed.find(holdsNote));
      const channel = channels.get(note);
      assert.ok(holdsNote(channel) && channel < (drums.length ? 6 : 9), `cycle ${cycle}`);
      assert.equal(keyed.includes(channel), cycle < note.release);
    }
  }
}

const validScore = fc
  .tuple(fc.tuple(...CHANNELS.map(() => lane(2, 12))), fc.tuple(...Array(5).fill(lane(70, 2))))
  .map(([channels, drums]) => {
    const hits = drums.flatMap((events, drum) => events.map((hit) => ({ ...hit, drum })));
    const notes = channels.flatMap((events, channel) =>
      events.filter((note) => channel < 6 || !hits.some((hit) => overlap(note, hit))),
    );
    return { notes: withPitches(notes), hits };
  });

test('a score built from a valid assignment compiles, to a well-formed script that plays it', () =>
  fc.assert(
    fc.asyncProperty(validScore, async (score) =>
      assertPlayed(await compile(bodyOf(score)), score),
    ),
    { seed: SEED, numRuns: 100 },
  ));

function hasAssignment({ notes, hits }, groups = []) {
  const note = notes[groups.length];
  if (!note) return true;
  const sharing = (group) =>
    groups.filter((its, i) => its === group && isReserved(notes[i], note.start)).length;
  const tries = (group) => hasAssignment({ notes, hits }, [...groups, group]);
  return (
    (sharing('low') < 6 && tries('low')) ||
    (sharing('high') < 3 && !hits.some((hit) => overlap(note, hit)) && tries('high'))
  );
}

/** Drums at both ends, and as many of the notes as the limits on events at once allow. */
function crowdBetweenDrums(candidates) {
  const hits = [0, 24].map((start) => ({
    start,
    release: start + 1,
    end: start + 2,
    drum: 0,
    order: 0,
  }));
  const room = Array.from({ length: 60 }, (_, cycle) =>
    hits.some((hit) => isReserved(hit, cycle)) ? 6 : 9,
  );
  const notes = candidates.filter(({ start, end }) => {
    if (room.slice(start, end).includes(0)) return false;
    for (let cycle = start; cycle < end; cycle++) room[cycle]--;
    return true;
  });
  return { notes: withPitches(notes.sort((a, b) => a.start - b.start)), hits };
}

test('a score is refused only if trying every assignment finds none', async () => {
  const lateNote = between(8, 20).map((start) => ({ start, release: 25, end: 26, order: 0 }));
  const earlyNote = between(4, 16).map((end) => ({ start: 0, release: 1, end, order: 0 }));
  const some = (note) => fc.array(note, { minLength: 3, maxLength: 5 });
  const crowd = fc
    .tuple(some(earlyNote), some(lateNote), ...CHANNELS.map(() => lane(3, 3)))
    .map((lanes) => crowdBetweenDrums(lanes.flat()));
  let refused = 0;
  const scores = fc.sample(crowd, { seed: SEED, numRuns: 200 });
  for (const score of scores) {
    if (hasAssignment(score)) {
      assertPlayed(await compile(bodyOf(score)), score);
    } else {
      await assert.rejects(compile(bodyOf(score)), /cycle \d+: no assignment of channels exists/);
      refused++;
    }
  }
  assert.ok(refused >= 10 && refused <= scores.length - 10, `${refused} were refused`);
});

const level = fc.oneof(between(0, 70), between(0, 131072));
const block = fc.record({ n: between(1, 25), start: level, goal: level, step: between(1, 6) });
const derivation = fc.record({
  s: fc.oneof(between(0, 5), between(0, 32767)),
  d: fc.oneof(between(1, 5), between(1, 32767)),
  p: between(-30, 30),
  a: between(0, 20),
  b: between(10, 63),
});
const anyGraph = fc
  .record({
    local: between(0, 1),
    blocks: fc.array(block, { minLength: 1, maxLength: 4 }),
    held: fc.option(level, { freq: 2 }),
    loop: fc.tuple(fc.nat(), fc.nat()),
    derivations: fc.array(derivation, { minLength: 1, maxLength: 3 }),
  })
  .map(({ loop, ...graph }) => {
    const total = graph.blocks.reduce((sum, { n }) => sum + n, 0);
    const from = loop[0] % total;
    return { ...graph, from, length: 1 + (loop[1] % (total - from)) };
  });

const graphText = ({ local, blocks, held, from, length, derivations }) =>
  [
    held === null ? `${local} ${from} ${length} graph` : `${local} ${held} sgraph`,
    ...blocks.map(({ n, start, goal, step }) => `${n} ${start} ${goal} ${step} ramp`),
    'end',
    ...derivations.map(({ s, d, p, a, b }) => `${s} ${d} ${p} ${a} ${b} gderive`),
  ].join(' ');

function graphValue({ blocks, held, from, length, derivations }, time) {
  const values = blocks.flatMap(({ n, start, goal, step }) =>
    Array.from(
      { length: n },
      (_, t) => start + Math.floor(((goal - start) * (t - (t % step))) / n),
    ),
  );
  return derivations.reduce(
    (v, { s, d, p, a, b }) => Math.max(Math.min(Math.floor((s * v) / d) + p, b), a),
    values[time] ?? held ?? values[from + ((time - values.length) % length)],
  );
}

test('a graph has the value of its formula in every cycle', () =>
  fc.assert(
    fc.asyncProperty(anyGraph, between(0, 120), async (graph, start) => {
      const voice = instrument({ op1: { amp: '=g' } });
      const output = await compile(`${graphText(graph)} @g ${start} 200 50 ${voice} x n`);
      for (let t = 0; t < 200; t++) {
        const expected = graphValue(graph, graph.local ? t : start + t);
        assert.equal(63 - output.at(start + t)[0x43], expected, `${t} cycles into the note`);
      }
    }),
    { seed: SEED, numRuns: 200 },
  ));

test('a damaged script compiles or is refused with its place, also under the sanitizers', async () => {
  const whole = `1 0 4 graph 2 5 plane 9 60 3 2 ramp end @g 0 1 sgraph end ?h
    x dict "F" ( =g 9 2 80000 0 117824 gderive ) m end dict "amp" =g m end x instr @i
    dict "_avib" =h m end global x x x pseudo [ 1 , 2 ] :h :h :h
    9 20 5 =i x n 0 30 29 =i 117824 n 3 4 2 0 r`.split(/\s+/);
  const word = fc.constantFrom(...whole, '', '', '2147483647', '-1', '131072', '"', '|;', 'cp');
  const damage = fc.array(fc.tuple(between(0, whole.length - 1), word), { maxLength: 2 });
  const outcomes = new Set();
  for (const [i, edits] of fc.sample(damage, { seed: SEED, numRuns: 600 }).entries()) {
    const text = script(edits.reduce((words, edit) => words.with(...edit), whole).join(' '));
    const refusal = await load(text).then(
      () => undefined,
      (error) => {
        assert.ok(error instanceof KilotoneError, error.stack);
        assert.match(error.message, /^(line|cycle) \d+: /);
        return error.message;
      },
    );
    outcomes.add(refusal === undefined);
    if (i % 10) continue;
    const data = new TextEncoder().encode(text);
    assert.equal(runNative({ kind: KIND_RETRO, data }, { frames: 500 }).refusal, refusal);
  }
  assert.equal(outcomes.size, 2);
});
