import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { KilotoneError, load, render, toLink } from '../../js/index.js';
import { frame, unframe } from '../../js/link/frame.js';
import { Model } from '../../js/link/model.js';
import { packPiece, unpackPiece } from '../../js/link/pieces.js';
import { Decoder, Encoder } from '../../js/link/range.js';
import { Values } from '../../js/link/values.js';
import { assertRefused, assertSameSound, peak } from '../support/audio.js';
import { kilotone } from '../support/command.js';

const readFixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/link/${name}`, import.meta.url)), (key, value) =>
    key === 'bytes' ? new Uint8Array(Buffer.from(value, 'base64')) : value,
  );
const FIXTURES = readFixture('version-1.json');
const REFUSED = readFixture('refused.json');
const fixture = (name) => FIXTURES.find((one) => one.name === name);
const { link: LINK, piece: PIECE } = fixture('plain song');
const LEAD = PIECE.song[1][0][0];

const contentOf = ({ warnings: _, ...content }) => content;

async function assertComesBack(source) {
  const piece = await load(source);
  const link = await toLink(piece);
  assert.match(link, /^kt1[a-zA-Z\d]+$/);
  const back = await load(link);
  assert.deepEqual(contentOf(back), contentOf(piece));
  return { piece, back, link };
}

/** The same noise in every run. */
function noise(length, limit = 256) {
  let state = length;
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 16) % limit;
  });
}

for (const { name, link, piece, isDeflated } of FIXTURES) {
  test(`version 1 is unchanged: ${name}`, async () => {
    const content = await unpackPiece(link);
    const isText = typeof content === 'string';
    assert.deepEqual(isText ? contentOf(await load(content)) : content, piece);
    // What deflate writes is up to the platform.
    if (!isDeflated) assert.equal(await packPiece(piece), link);
  });

  test(`version 1 opens and plays: ${name}`, async () => {
    const { channels } = await render(await load(`#${link}`), { seconds: 1 });
    assert.ok(peak(channels[0]) > 0);
    const { back } = await assertComesBack(piece);
    assertSameSound((await render(back, { seconds: 1 })).channels, channels);
  });
}

test('any Sonant song comes back whole, and renders the same', async () => {
  const oddValue = (least) =>
    fc.oneof(
      fc.nat(255),
      fc.integer({ min: least, max: 25500 }).map((n) => n / 100),
      fc.double({ min: least, max: 255, noNaN: true }),
    );
  const instrument = fc.tuple(
    ...SONANT_FIELDS.map((name) => {
      if (/waveform|filter|delay_time/.test(name)) return fc.nat(3);
      if (/attack|sustain|release/.test(name)) return fc.nat(900);
      return oddValue(/oct|det/.test(name) ? -300 : 0);
    }),
  );
  const optional = (fields) => fc.record(fields, { requiredKeys: [] });
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.base64String({ minLength: 32, maxLength: 60 }),
    fc.constant('\ud800 "\\'),
  );
  const track = fc.tuple(
    instrument,
    fc.array(fc.oneof(fc.nat(3), fc.nat(2 ** 31 - 1)), { maxLength: 5 }),
    fc.array(fc.array(fc.integer({ min: -1, max: 255 }), { maxLength: 32 }), { maxLength: 3 }),
    optional({
      volume: fc.double({ min: 0, max: 16, noNaN: true }),
      pan: fc.constantFrom(-1, 0.3),
    }),
  );
  const song = fc.tuple(
    fc.integer({ min: 1, max: 100 }),
    fc.array(track, { maxLength: 3 }),
    optional({ title: text, author: text }),
  );
  const check = async (source) => {
    const { piece, back } = await assertComesBack(source);
    assertSameSound((await render(back)).channels, (await render(piece)).channels);
  };
  await fc.assert(fc.asyncProperty(song, check), { seed: 7, numRuns: 60 });
});

test('any JSON value and any bytes come back, so engines can gain fields', () => {
  const valuesOn = (coder) => new Values(Object.assign(new Model(), { coder }));
  const check = (value, bytes) => {
    const encoder = new Encoder();
    const writer = valuesOn(encoder);
    writer.value(value, 0);
    writer.bytes(bytes);
    const decoder = new Decoder(encoder.finish());
    const reader = valuesOn(decoder);
    assert.equal(JSON.stringify(reader.value(undefined, 0)), JSON.stringify(value));
    assert.deepEqual(reader.bytes(), bytes);
    assert.ok(decoder.isAtEnd);
  };
  const examples = [[JSON.parse('{"__proto__": [1e21, -1e-7, 2147483648, null]}'), noise(3000)]];
  fc.assert(fc.property(fc.jsonValue(), fc.uint8Array(), check), { seed: 7, examples });
});

test('a SynthDef costs its bytes once, however many tracks use it', async () => {
  const instrument = { engine: 'synthdef', data: Buffer.from(noise(600)).toString('base64') };
  const lengthWith = async (count) =>
    (await packPiece({ kind: 'song', song: [5000, Array(count).fill([instrument, [], []])] }))
      .length;
  assert.ok((await lengthWith(1)) < 880);
  assert.ok((await lengthWith(4)) < (await lengthWith(1)) + 12);
});

test('a song that is too large for the model comes back all the same', async () => {
  const patterns = Array.from({ length: 255 }, (_, i) => [...noise(32 + i).slice(-32)]);
  const odd = LEAD.with(2, -1e-7);
  const extras = { title: '\ud800 "[1, [[]]]" </script>\u2028\r\n' };
  await assertComesBack([100, Array(24).fill([odd, [1, 255], patterns]), extras]);
});

test('a large file comes back', async () => {
  const piece = { kind: 'opl2', tickRate: 700, bytes: noise(300000, 7) };
  assert.deepEqual(await unpackPiece(await packPiece(piece)), piece);
});

test('a link is found as people paste it', async () => {
  const url = `https://example.org/tracker.html?a=1#${LINK}`;
  const wrapped = (text, lineStart) => text.replace(/.{50}/g, `$&\r\n${lineStart}`);
  for (const text of [
    url,
    `#${LINK}\n`,
    await toLink(LINK, { listen: true }),
    url.replace('#', '#listen='),
    encodeURIComponent(url.replace('#', '#edit=')),
    `"${LINK}"`,
    `\`${LINK}\``,
    `\`\`\`\n${LINK}\n\`\`\``,
    `Try ${LINK} and tell me`,
    `_${url}_`,
    `**${url}**`,
    `Here it is: <${url}>.`,
    `See #12 and #ktx, then [my song](${url} "title"), or ${url}.`,
    `[InternetShortcut]\r\nURL=${url}\r\n`,
    `https://example.org/go?to=${encodeURIComponent(url)}&x=1`,
    `${wrapped(url, '')} is what I made\n\nBye`,
    `You wrote:\n> > ${wrapped(url, '> > ')}\n\nIt works`,
    `> ${wrapped(LINK, '> ')}`,
  ]) {
    assert.deepEqual(contentOf(await load(text)), PIECE, text);
  }
});

test('ordinary words are not links', async () => {
  for (const text of ['kilotone', 'ktx textures', '#kt-boundary', 'a kt1 b', 'k and t']) {
    await assertRefused(load(text), 'unknown-format', /expected a song/);
  }
});

test('a link that is cut anywhere says so', async () => {
  for (let length = 1; length < LINK.length; length++) {
    const cut = LINK.slice(0, length);
    for (const text of [cut, `https://example.org/#${cut}\n`]) {
      await assertRefused(load(text), 'truncated', /kilotone link is cut short/);
    }
  }
});

test('a link with a changed or missing character is refused', async () => {
  for (let at = 3; at < LINK.length; at++) {
    for (const other of [LINK[at] === 'a' ? 'b' : 'a', '']) {
      const changed = LINK.slice(0, at) + other + LINK.slice(at + 1);
      await assertRefused(load(changed), 'truncated', /cut short or damaged/);
    }
  }
});

test('a link of a newer version, or to a newer kind of piece, says so', async () => {
  await assertRefused(load(REFUSED.newerVersion), 'newer-version', /link is of version 3/);
  await assertRefused(load(REFUSED.newerKind), 'newer-version', /newer kilotone/);
});

test('any content under a right check gives a piece or a clear error', async () => {
  const digits = fc.uint8Array({ max: 61, minLength: 1, maxLength: 80 });
  const starts = FIXTURES.map(({ link }) => unframe(link).digits);
  const check = async (start, length, rest) => {
    const link = frame(Uint8Array.of(...start.subarray(0, length), ...rest));
    await load(link).catch((error) => assert.ok(error instanceof KilotoneError, error.stack));
  };
  const property = fc.asyncProperty(fc.constantFrom(...starts), fc.nat(150), digits, check);
  await fc.assert(property, { seed: 7, numRuns: 150 });
});

test('content that goes on after its piece is refused', async () => {
  await assertRefused(load(frame(Uint8Array.of(...unframe(LINK).digits, 0))), 'invalid', /damaged/);
});

test('a link that would unpack without end meets a limit', async () => {
  await assertRefused(load(REFUSED.tooManyBits), 'limit', /limit/);
  const zeros = { kind: 'retro', deflated: deflateSync(new Uint8Array(2 ** 25 + 1)) };
  await assertRefused(load(await packPiece(zeros)), 'limit', /32 MiB/);
  const deep = { kind: 'instrument', instrument: JSON.parse('['.repeat(99) + ']'.repeat(99)) };
  await assertRefused(load(await packPiece(deep)), 'limit', /64/);
});

test('a link for pl_synth holds a plain song, and names the tracks that prevent one', async () => {
  const link = await toLink(PIECE, { plSynth: true });
  assert.match(link, /^eJ/);
  assert.deepEqual(contentOf(await load(link)), PIECE);
  const [rowLen, [lead, drum]] = fixture('mixed song').piece.song;
  const mixed = toLink([rowLen, [PIECE.song[1][0], drum, lead]], { plSynth: true });
  await assertRefused(
    mixed,
    'unsupported',
    /play track 2 \(jagex instrument\), track 3 \(volume\)/,
  );
});

test('the command prints a link, takes one, and warns of a long one', () => {
  const { stdout, stderr } = kilotone(['link', LINK, '--base', 'https://example.org/']);
  assert.deepEqual([stdout, stderr], [`https://example.org/#${LINK}\n`, '']);
  const patterns = Array.from({ length: 60 }, (_, i) => [...noise(32 + i).slice(-32)]);
  const long = kilotone(['link', '-'], { input: JSON.stringify([100, [[LEAD, [1], patterns]]]) });
  assert.equal(long.status, 0);
  assert.match(long.stderr, /over 2,000/);
});
