import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FORMAT_OPL2, KIND_RETRO } from '../../js/core/abi.js';
import { load } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { runNative } from '../support/native.js';
import { hardwareScript, instrument, PLAIN, script } from './scripts.js';

const NOTE = `2 9 4 ${instrument({ op1: { amp: 50, wave: 1 } })} 90000 n`;

const SPELLINGS = {
  'signs and zeros': `+2 009 4 ${instrument({ op1: { amp: '+50', wave: 1, amod: '-0' } })} 90000 n`,
  'no spaces': '2(9)4(x x x dict"amp"50 m"wave"1 m end instr)90000 n# |; "\n',
  variables: `1 ?v_1 2 @V_1 9 :v_1 =V_1 =v_1 4 x x x dict "amp" 50 m "wave" 1 m end instr 90000 n`,
  arrays: `[] @none [2, (9), 4, ${instrument({ op1: { amp: 50, wave: 1, fmod: '=none' } })}, 90000]
    @count n 1 ?v [=count] :v :v`,
  'cp and null': `dict "amp" 50 m "decay" 1 m end @d
    2 9 4 x x x dict "amp" 3 m "wave" 1 m =d cp "decay" x m end instr 90000 n`,
  inheritance: `${instrument({ channel: { F: 90000 }, op1: { amp: 3, wave: 1 } })} @a
    ${instrument({ parent: '=a', op1: { amp: 50, wave: 'x' } })} @b 2 9 4 (=b x x x instr) x n`,
  'an F over a graph': `1 131072 sgraph end @g
    2 9 4 ${instrument({ channel: { F: '=g' }, op1: { amp: 50, wave: 1 } })} 90000 n`,
  'its own dictionaries': `${instrument({ op1: { amp: 3, wave: 1 } })} @a
    2 9 4 =a x dict "F" 90000 m end x dict "amp" 50 m end nd`,
  'an F over its own': `2 9 4 ${PLAIN} 90000 dict "F" 1 m end x dict "amp" 50 m "wave" 1 m end nd`,
  'the last global': `dict "_csm" 1 m end global ${NOTE} x global`,
  '64 groups': `${'('.repeat(64)}1${')'.repeat(64)} @${'n'.repeat(32)} ${NOTE}`,
};

for (const [name, body] of Object.entries(SPELLINGS)) {
  test(`the same note, written with ${name}`, async () =>
    assert.equal(await hardwareScript(script(body)), await hardwareScript(script(NOTE))));
}

test("an event's dictionaries take graphs, and change no other event", async () => {
  const start = `${instrument({ op0: { amp: 20 } })} @a 1 9 sgraph 4 60 0 1 ramp end @fade`;
  const own = 'dict "Feedback" 3 m end dict "wave" 2 m end dict "amp" =fade m end';
  const text = script(`${start} 0 9 4 =a x ${own} nd 9 9 4 =a x x x x nd 18 9 4 =a x n`);
  const expected = await hardwareScript(
    script(`${start} 0 9 4 (=a ${own} instr) x n 9 9 4 =a x n 18 9 4 =a x n`),
  );
  assert.equal(await hardwareScript(text), expected);
  const { bytes } = runNative({ kind: KIND_RETRO, data: text }, { format: FORMAT_OPL2 });
  assert.equal(new TextDecoder().decode(bytes), expected);
  const stray = script(`0 2 1 ${PLAIN} x dict "amp" 1 m end x x nd`);
  await assertRefused(load(stray), 'invalid', /^line 3: amp is not a channel parameter/);
});

test('a byte-order mark, CRLF and comments around the script change nothing', async () => {
  const expected = await hardwareScript(script(NOTE));
  const text = `\ufeff# für Elise\n\n${script(NOTE)}# fine`.replaceAll('\n', '\r\n');
  const data = new TextEncoder().encode(text);
  for (const source of [text, data, Buffer.from(text, 'utf16le')]) {
    assert.equal(await hardwareScript(source), expected);
  }
  const { bytes } = runNative({ kind: KIND_RETRO, data }, { format: FORMAT_OPL2 });
  assert.equal(new TextDecoder().decode(bytes), expected);
  const wrong = new TextEncoder().encode(text.replace('90000', '900000'));
  assert.match(runNative({ kind: KIND_RETRO, data: wrong }).refusal, /^line 5: F is 900000/);
});

const LOCAL = '1 0 sgraph end @g\n';

const ERRORS = [
  ['2147483648', 'syntax', /^line 3: 2147483648 is not an integer from -2147483647 to 2147483647$/],
  ['1.5', 'syntax', /^line 3: 1.5 is not an integer/],
  ['-', 'syntax', /^line 3: - is not an integer/],
  ['\n\nnote', 'syntax', /^line 5: there is no operation note$/],
  ['"volume"', 'invalid', /^line 3: there is no parameter "volume", only F Feedback .* release$/],
  ['"amp', 'syntax', /^line 3: a name has no closing quote$/],
  ['%rate 60;', 'syntax', /^line 3: % belongs only in the header$/],
  ['|; 1', 'syntax', /^line 3: only comments may follow \|;$/],
  ['1 @2nd', 'syntax', /^line 3: the name in @2nd must be 1 to 32 letters/],
  [`1 @${'n'.repeat(33)}`, 'syntax', /must be 1 to 32 letters/],
  ['=piano', 'invalid', /^line 3: piano is not declared$/],
  ['1 @a\n2 ?a', 'invalid', /^line 4: a is already declared, on line 3$/],
  ['1 @a\n2 :a', 'invalid', /^line 4: a is a constant, declared on line 3$/],
  ['1 (@a', 'invalid', /^line 3: the stack has no value for @a$/],
  ['(1 2)', 'invalid', /^line 3: a group must leave exactly one value, not 2$/],
  ['[1,]', 'invalid', /exactly one value, not 0$/],
  ['(1]', 'syntax', /^line 3: this ] has no \[ to go with$/],
  ['(1, 2)', 'syntax', /this , has no \[/],
  ['(1', 'syntax', /^line 4: the group of line 3 has no \)$/],
  ['('.repeat(65), 'limit', /^line 3: groups are nested deeper than the limit of 64$/],
  ['1 @a\nx\n5', 'invalid', /^line 6: the stack must be empty .* holds 2, first null from line 4$/],
  [
    '0 (4 2 0 r',
    'invalid',
    /too few values on the stack \(3\) for: offset reserved audible drum r$/,
  ],
  ['0 4 2 x x n', 'invalid', /^line 3: the instrument of n is null, but must be an instrument$/],
  ['dict "amp" "F" m', 'invalid', /must be an integer or a graph or null$/],
  ['dict', 'invalid', /^line 4: a dictionary, begun on line 3, has no end$/],
  ['dict\n0 0 sgraph', 'invalid', /^line 4: sgraph cannot be used before the end of a dictionary/],
  ['1 1 plane', 'invalid', /^line 3: plane needs a graph to be under construction$/],
  ['dict "amp" 64 m', 'invalid', /^line 3: amp is 64, but must be 0 to 63$/],
  ['dict "fscale" -1 m', 'invalid', /^line 3: fscale is -1, but must be 0 to 12$/],
  [instrument({ channel: { amp: 1 } }), 'invalid', /^line 3: amp is not a channel parameter$/],
  [instrument({ op1: { F: 1 } }), 'invalid', /^line 3: F is not an operator parameter$/],
  ['dict "wave" 1 m end global', 'invalid', /^line 3: wave is not a global parameter$/],
  ['-1 4 2 0 r', 'invalid', /^line 3: offset is -1, but must be 0 to 2147483647$/],
  ['0 4 4 0 r', 'invalid', /^line 3: audible is 4, but must be 1 to 3$/],
  ['0 4 2 5 r', 'invalid', /^line 3: drum is 5, but must be 0 to 4$/],
  [`0 4 2 ${PLAIN} 117825 n`, 'invalid', /^line 3: F is 117825, but must be 0 to 117824$/],
  [
    '0 4 2 0 r\nx x x pseudo',
    'invalid',
    /^line 4: pseudo must come before the first r, on line 3$/,
  ],
  ['0 2 3 graph 4 0 plane end', 'invalid', /repeats 3 cycles from cycle 2, but its blocks last 4$/],
  ['0 0 1 graph end', 'invalid', /but its blocks last 0$/],
  ['0 0 sgraph 4 0 1 0 ramp', 'invalid', /^line 3: step is 0, but must be 1 to/],
  [`${LOCAL}=g 1 0 0 0 0 gderive`, 'invalid', /^line 4: d is 0, but must be 1 to 32767$/],
  [
    `${LOCAL}dict "_avib" =g m end global`,
    'invalid',
    /^line 4: _avib has the local graph of line 3/,
  ],
  [
    `${LOCAL}x x ${instrument({ op1: { amp: '(=g 1 1 0 0 9 gderive)' } })} pseudo`,
    'invalid',
    /^line 4: amp has the local graph of line 4, but the rhythm section can have only global/,
  ],
  [
    `1 0 sgraph 100 0 100 1 ramp end @g\n7 99 2 ${instrument({ op0: { amp: '=g' } })} x n`,
    'invalid',
    /^line 4: at cycle 71, the graph of line 3 makes amp 64, but it must be 0 to 63$/,
  ],
  [`${LOCAL}=g ${'1 1 0 0 9 gderive '.repeat(65)}`, 'limit', /^line 4: .* the limit of 64$/],
];

for (const [body, code, pattern] of ERRORS) {
  test(`refuses ${JSON.stringify(body.slice(-50))}`, () =>
    assertRefused(load(script(body)), code, pattern));
}

test('refuses a wrong header, and a script that is cut short', async () => {
  await assertRefused(
    load(script('', 1025)),
    'invalid',
    /^line 2: .* 1025, but must be 1 to 1024$/,
  );
  await assertRefused(load(script('', 0)), 'invalid', /^line 2: the rate is 0/);
  await assertRefused(load('%retro 1.0;\n|;'), 'syntax', /^line 2: expected the header %rate 60;$/);
  await assertRefused(load('%retro 1.1;'), 'newer-version', /version 1.1, from a newer kilotone/);
  await assertRefused(load('%retro 0.9;'), 'unsupported', /^line 1: .* 0.9, but must be 1.0$/);
  await assertRefused(load('%retro 1.0;\n%rate 60;\n1'), 'truncated', /^line 3: .* end with \|;$/);
  const headless = load('0 4 2 0 r |;', { name: 'beat.retro' });
  await assertRefused(headless, 'syntax', /^beat.retro: line 1: expected the header %retro 1.0;$/);
});
