import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sonant } from '../support/songs.js';
import { emptySong, useTracker } from '../support/tracker.js';

const openTracker = useTracker();

test('of a file with several pieces, each can be heard, and one is chosen', async () => {
  const [jump, coin] = [7, 8].map((octave) => sonant({ osc1_oct: octave, env_sustain: 30000 }));
  const buffer = Buffer.from(`sounds = { jump: [${jump}], '<b>coin': [${coin}] }`);
  const tracker = await emptySong(openTracker());
  await tracker.choose({ name: 'game.js', buffer });
  await tracker.shows('game.js holds 2 pieces.');
  await tracker.button('Hear jump').click();
  await tracker.hearsSound();
  await tracker.field('Search').fill('COIN');
  await tracker.button('Open jump').waitFor({ state: 'detached' });
  await tracker.button('Open <b>coin').click();
  await tracker.hasInAddress(([, tracks]) => assert.deepEqual(tracks.at(-1)[0], coin));
  await tracker.hearsSilence();
});
