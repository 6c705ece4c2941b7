// WAV files and encodings of text, as other programs write them.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromWav } from '../../js/base/wav-reader.js';
import { load, toWav } from '../../js/index.js';

const SAMPLES = Float32Array.of(0, 0.5, -0.5, 0.25, 0, 0, 0, -1);
const WAV = Buffer.from(toWav({ rate: 8000, channels: [SAMPLES] }));
const [FORMAT, DATA] = [WAV.subarray(12, 36), WAV.subarray(44)];

function head(tag, size) {
  const bytes = Buffer.from(`${tag}....`);
  bytes.writeUInt32LE(size, 4);
  return bytes;
}

const COMMENT = [head('LIST', 4), Buffer.from('INFO')];
const samplesOf = (tag, size, ...chunks) =>
  fromWav(Buffer.concat([head(tag, size), Buffer.from('WAVE'), ...chunks]), 'it').channels[0];

test('a streamed WAV file is read to its end', () => {
  for (const size of [0, 0x7fffffff, 0xffffffff])
    assert.deepEqual(samplesOf('RIFF', size, FORMAT, head('data', size), DATA), SAMPLES);
});

test('an empty one stays empty', () => {
  assert.equal(samplesOf('RIFF', 48, FORMAT, head('data', 0), ...COMMENT).length, 0);
});

test("RF64's size is heeded", () => {
  const sizes = Buffer.alloc(28);
  sizes.writeBigUInt64LE(BigInt(DATA.length), 8);
  const chunks = [head('ds64', 28), sizes, FORMAT, head('data', 0xffffffff), DATA, ...COMMENT];
  assert.deepEqual(samplesOf('RF64', 0xffffffff, ...chunks), SAMPLES);
});

test('a title in Windows-1252 keeps its curly quotes', async () => {
  const text = '[5513, [], { "title": "\x93Caf\xe9\x94 \x96 \x80\x9f" }]';
  assert.equal((await load(Buffer.from(text, 'latin1'))).song[2].title, '“Café” – €Ÿ');
});
