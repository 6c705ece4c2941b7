import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertHandled, mutate, randomNumbers, seedFiles } from './mutation.js';

test('damaged files end in finite sound or a KilotoneError', async () => {
  const below = randomNumbers(1);
  const outcomes = [];
  for (const file of await seedFiles()) {
    for (let i = 0; i < 5; i++) outcomes.push(await assertHandled(mutate(file, below)));
  }
  assert.deepEqual(new Set(outcomes), new Set([true, false]));
});
