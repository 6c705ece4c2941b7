// The time from a Retro script's text to its hardware script, for scores that are large or long.

import { convert, KilotoneError } from '../../js/index.js';
import { bestTimes, heading, row, target } from '../measuring.js';

const LONGEST = 2 ** 31 - 1;

/** @param {string} body */
const script = (body) => `%retro 1.0;\n%rate 100;\n${body}\n|;\n`;

/** @type {(count: number, line: (i: number) => string) => string} */
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

/** An instrument whose carrier's level follows a graph. @param {string} graph */
const following = (graph) => `${graph} @g  x x x dict "amp" =g m end instr @i`;

/**
 * Bars of nine staggered voices, then three drums, so that both groups of channels are in use. One
 * instrument in four has a graph, and the events are out of order.
 * @param {number} events
 */
function ensemble(events) {
  const instruments = `1 50 sgraph 6 63 50 3 ramp end @swell
    x dict "Feedback" 3 m end dict "amp" 40 m end x instr @i0
    =i0 x dict "wave" 1 m end x instr @i1
    =i1 x x dict "fscale" 2 m "attack" 2 m end instr @i2
    =i0 x x dict "amp" =swell m end instr @i3`;
  const SCATTER = 7919;
  const event = (/** @type {number} */ line) => {
    const i = (line * SCATTER) % events;
    const [bar, place] = [24 * Math.floor(i / 12), i % 12];
    return place < 9
      ? `${bar + place} 14 10 =i${(i + bar / 24) % 4} ${80000 + 578 * (i % 31)} n`
      : `${bar + 18} 6 2 ${place - 9} r`;
  };
  return script(`${instruments}\n${lines(events, event)}`);
}

/** @param {string} text */
async function outcomeOf(text) {
  try {
    return `${(await convert(text, 'opl2')).length} B`;
  } catch (error) {
    if (error instanceof KilotoneError && error.code === 'limit') return 'limit';
    throw error;
  }
}

/** @param {Record<string, string>} scripts */
async function report(scripts, passes = 5) {
  const outcomes = Object.keys(scripts);
  const times = await bestTimes(
    Object.values(scripts).map((text, i) => async () => {
      outcomes[i] = await outcomeOf(text);
    }),
    passes,
  );
  row('', 'ms', 'output');
  for (const [i, name] of Object.keys(scripts).entries())
    row(name, times[i].toFixed(2), outcomes[i]);
  return times;
}

heading('Retro: many events');
const [few, many, most] = await report({
  '10,000 events': ensemble(1e4),
  '100,000 events': ensemble(1e5),
  '1,000,000 events': ensemble(1e6),
});
target(`100,000 events: ${many.toFixed(0)} ms`, 'under 1000', many < 1000);
for (const [name, ratio] of Object.entries({ '100,000': many / few, '1,000,000': most / many })) {
  target(`${name} against a tenth: ${ratio.toFixed(1)} times`, 'about 10, under 15', ratio < 15);
}

heading('Retro: a thousand cycles, and two thousand million');
/** @type {Record<string, (cycles: number) => string>} */
const LONG = {
  wait: (cycles) => `x x x x instr @i  0 2 1 =i x n  ${cycles} 2 1 =i x n`,
  plane: (cycles) => `${following(`1 9 sgraph ${cycles - 9} 50 plane end`)} 0 ${cycles} 1 =i x n`,
  ramp: (cycles) => `${following(`1 0 sgraph ${cycles} 0 63 1 ramp end`)} 0 ${cycles} 1 =i x n`,
  'derived ramp': (cycles) =>
    `${following(`1 0 sgraph ${cycles} 0 131072 1 ramp end 1 2048 0 0 63 gderive`)} 0 ${cycles} 1 =i x n`,
  'clamped loop': (cycles) =>
    `${following('1 0 2 graph 1 70 plane 1 80 plane end 1 1 0 0 63 gderive')} 0 ${cycles} 1 =i x n`,
};
let worst = 0;
row('', 'short, ms', 'long, ms');
for (const [name, body] of Object.entries(LONG)) {
  const texts = [script(body(1000)), script(body(LONGEST))];
  const [short, long] = await bestTimes(
    texts.map((text) => () => convert(text, 'opl2')),
    50,
  );
  row(name, short.toFixed(3), long.toFixed(3));
  worst = Math.max(worst, long / short);
}
target(`long against short, at worst: ${worst.toFixed(2)} times`, 'under 2', worst < 2);

heading('Retro: deep and endless scripts');
const extremes = await report(
  {
    '100,000 ancestors': script(
      `x ?i ${lines(1e5, (i) => `=i x x x instr :i ${2 * i} 2 1 =i x n`)}`,
    ),
    '100,000 names': script(lines(1e5, (i) => `${i} @name_${i} =name_${i >> 1} ?copy_${i}`)),
    '100,000 derivations': script(
      following(`0 9 sgraph end ${lines(1e5, () => '1 1 0 0 63 gderive')}`),
    ),
    'an endless trill': script(
      `${following('1 0 2 graph 1 40 plane 1 50 plane end')} 0 ${LONGEST} 1 =i x n`,
    ),
  },
  2,
);
const slowest = Math.max(...extremes) / 1000;
target(`the slowest: ${slowest.toFixed(2)} s`, 'a result or a limit within 5 s', slowest < 5);
