import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { applyDelta, makeDelta } from '../../js/pack/wasm/delta.js';

const BYTES = fc.uint8Array({ maxLength: 300, size: 'max' });

test('a delta gives the file back, and holds little of what the base has', () => {
  const property = fc.property(BYTES, BYTES, BYTES, BYTES, (a, b, before, after) => {
    const base = Uint8Array.of(...a, ...b);
    const file = Uint8Array.of(...before, ...b, ...a, ...after);
    const delta = makeDelta(base, file);
    assert.deepEqual(applyDelta(base, delta), file);
    assert.ok(delta.length < before.length + after.length + 64);
  });
  fc.assert(property, { seed: 1 });
});
