// Presets, the panels of the newer engines, kits and sound effects, in a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VALUES as SOUNDBOX_VALUES } from '../../js/engines/soundbox/values.js';
import { VALUES as ZZFX_VALUES } from '../../js/engines/zzfx/values.js';
import { toLink } from '../../js/index.js';
import { PRESETS } from '../../web/engines/presets.js';
import { emptySong, TRACKER, useTracker } from '../support/tracker.js';

const openTracker = useTracker();

/** Opens a song whose tracks have these instruments. */
async function openWith(...instruments) {
  const link = await toLink([5513, instruments.map((instrument) => [instrument, [], []])]);
  const tracker = await openTracker({ url: `${TRACKER}#${link.split('#').at(-1)}` });
  await tracker.shows('Opened');
  return tracker;
}

test('a preset is found, heard and chosen, and its name outlasts a change', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.button('Presets: Soft lead').click();
  await tracker.field('Search').fill('reed clar');
  await tracker.press('ArrowDown');
  await tracker.hearsSound();
  assert.ok(await tracker.button('Undo').isDisabled());
  await tracker.press('Enter');
  await tracker.field('Feedback value').fill('1');
  await tracker.press('Enter');
  await tracker.hasInAddress(([, [[instrument, , , extras]]]) => {
    assert.deepEqual(instrument, { ...PRESETS.get('Clarinet'), Feedback: 1 });
    assert.deepEqual(extras, { name: 'Clarinet', program: 71 });
  });
});

test('the panels reach every value of ZzFX and SoundBox, and a slider reaches a value past its end', async () => {
  const tracker = await openWith({ engine: 'zzfx', frequency: 9000 }, { engine: 'soundbox' });
  await tracker.group('Pitch').getByRole('slider', { name: 'Pitch' }).press('ArrowLeft');
  await tracker.hasInAddress(([, [[{ frequency }]]]) =>
    assert.ok(frequency > 8500 && frequency < 9000),
  );

  const changeAll = () =>
    tracker.page
      .locator('.instrument .groups > .contents')
      .first()
      .evaluate((panel) => {
        for (const input of panel.querySelectorAll(
          '[type=number], [type=checkbox], [aria-label=Saw], [aria-label=Band]',
        )) {
          if (input.type === 'number') input.value = /Cutoff/.test(input.ariaLabel) ? '900' : '2';
          else input.checked = true;
          input.dispatchEvent(new Event('change'));
        }
      });
  await changeAll();
  await tracker.cell('sequence', 1, 0).click();
  await tracker.group('Arpeggio').waitFor();
  await changeAll();
  await tracker.hasInAddress(([, [[zzfx], [soundbox]]]) => {
    for (const { name } of ZZFX_VALUES) assert.equal(zzfx[name], 2, name);
    for (const { name, fallback } of SOUNDBOX_VALUES)
      assert.notEqual(soundbox[name], fallback, name);
    assert.deepEqual([soundbox.chord, soundbox.osc1Semitone, soundbox.cutoff], [0x22, 130, 21]);
  });
});

test('an empty kit gains notes, whose instruments are chosen and edited', async () => {
  const tracker = await openWith({ engine: 'kit', notes: {} });
  await tracker.button('Add a note').click();
  await tracker.button('Add a note').click();
  await tracker.preset('Chip snare');
  await tracker.page.getByRole('combobox', { name: 'Written as' }).selectOption('D-2');
  await tracker.page.getByRole('combobox', { name: 'Sounds as' }).selectOption('A-4');
  await tracker.group('Note').getByLabel('Volume value').fill('0.5');
  await tracker.field('Noise value').fill('7');
  await tracker.button('C-2 Kick').click();
  const snare = { instrument: { ...PRESETS.get('Chip snare'), noise: 7 }, note: 144, volume: 0.5 };
  await tracker.hasInAddress(([, [[{ notes }]]]) =>
    assert.deepEqual(notes, { 111: PRESETS.get('Kick'), 113: snare }),
  );
  await tracker.button('Remove this note').click();
  await tracker.hasInAddress(([, [[{ notes }]]]) => assert.deepEqual(notes, { 113: snare }));
});

test('an effect is made with a click, mutated, taken back, edited, renamed and deleted', async () => {
  const tracker = await emptySong(openTracker());
  const hasSounds = (check) => tracker.hasInAddress(([, , { sounds }]) => check(sounds));
  await tracker.button('Effects pane').click();
  await tracker.button('Laser').click();
  await tracker.hearsSound();
  let first;
  await hasSounds(({ laser }) => {
    first = laser;
    assert.equal(first.engine, 'zzfx');
  });
  await tracker.button('Mutate').click();
  await hasSounds(({ laser }) => assert.notDeepEqual(laser, first));
  await tracker.button('Try 1').click();
  await tracker.field('Pitch value').fill('777');
  await tracker.field('Effect name').fill('<b>pew');
  await tracker.press('Enter');
  await tracker.button('<b>pew').waitFor();
  await tracker.button('Delete effect').click();
  await hasSounds((sounds) => assert.equal(sounds, undefined));
  await tracker.button('Undo').click();
  await hasSounds((sounds) => assert.deepEqual(sounds, { '<b>pew': { ...first, frequency: 777 } }));

  await tracker.menu('Effects', 'Export effect');
  assert.match(String(await tracker.download('ZzFX call')), /^zzfx\(.*,777,/);

  await tracker.drop('game.js', 'zzfx(...[1.1,,988,.005,.04,.22,1])');
  await hasSounds((sounds) => assert.equal(Object.values(sounds)[1].frequency, 988));
});
