import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { PRESETS } from '../../web/engines/presets.js';
import { emptySong, eventually, useTracker } from '../support/tracker.js';

const openTracker = useTracker();

test('a song is arranged from the keyboard alone', async () => {
  const tracker = await openTracker();
  await tracker.shows('Start an empty song');
  await tracker.press('Enter');
  await tracker.press('q w e 1 Home Shift+ArrowDown Shift+ArrowDown Control+c');
  await tracker.press('ArrowDown ArrowDown Control+v Shift+ArrowDown Equal Control+ArrowDown');
  assert.deepEqual(await tracker.column('pattern', 0, 7), [
    'C-5',
    'D-5',
    'E-5',
    'off',
    'E-5',
    'C#5',
    'D#5',
  ]);
  await tracker.press('Control+x ArrowRight Home Control+v Shift+Tab');
  await tracker.press('ArrowLeft Shift+R Shift+D ArrowDown 1 Shift+P Shift+T 2');
  await tracker.hasInAddress(([, tracks, { loop }]) => {
    assert.deepEqual([tracks[0][1], tracks[1][1], tracks.length, loop], [[1, 2, 1], [1, 1], 6, 64]);
    assert.deepEqual(tracks[1][2][0].slice(0, 3), [148, 150, 0]);
    // After Add track, the key is a note and no pattern's number.
    assert.deepEqual([tracks[5][1], tracks[5][2][0].filter(Boolean)], [[0, 0, 1], [148]]);
  });
  await tracker.press('?');
  await tracker.shows('Transpose an octave up');
});

test('on QWERTZ, notes go by position and undo by letter', async () => {
  const tracker = await emptySong(openTracker());
  async function send(event) {
    for (const type of ['keydown', 'keyup'])
      await tracker.page.locator('#pattern').dispatchEvent(type, event);
  }
  await send({ code: 'KeyZ', key: 'y' });
  await send({ code: 'KeyY', key: 'z' });
  assert.deepEqual(await tracker.column('pattern', 0, 2), ['C-4', 'A-5']);
  await send({ code: 'KeyY', key: 'z', ctrlKey: true });
  assert.deepEqual(await tracker.column('pattern', 0, 2), ['C-4', '']);
});

test('notes come from the piano by touch, and from MIDI', async () => {
  const script = () => {
    globalThis.midiKeys = { name: 'Test keys' };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([[0, globalThis.midiKeys]]) });
  };
  const tracker = await emptySong(
    openTracker({ script, hasTouch: true, viewport: { width: 820, height: 1180 } }),
  );
  await tracker.cell('pattern', 0, 2).tap();
  await tracker.button('G#4').tap();
  await tracker.button('Note off').tap();
  await tracker.button('MIDI input').tap();
  await tracker.shows('MIDI from Test keys');
  // A note that waits long for its context to start is dropped.
  await tracker.page.waitForFunction("speakers.context?.state === 'running'");
  await tracker.page.evaluate('midiKeys.onmidimessage({ data: [0x93, 81, 120] })');
  await tracker.hears(156);
  await tracker.page.evaluate('midiKeys.onmidimessage({ data: [0x93, 81, 0] })');
  assert.deepEqual(await tracker.column('pattern', 0, 6), ['', '', 'G#4', 'off', 'A-5', '']);
});

async function drag(page, locator, ...shares) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  for (const [i, [across, down]] of shares.entries()) {
    await page.mouse.move(x + across * width, y + down * height, { steps: 3 });
    if (!i) await page.mouse.down();
  }
  await page.mouse.up();
}

test('a drag of a slider or an envelope is one step to undo', async () => {
  const tracker = await emptySong(openTracker());
  const level = await tracker.field('Level value').inputValue();
  await drag(tracker.page, tracker.field('Level'), [0.3, 0.5], [0.6, 0.5], [1.2, 0.5]);
  assert.equal(await tracker.field('Level value').inputValue(), '510');
  await tracker.press('Control+z');
  assert.equal(await tracker.field('Level value').inputValue(), level);
  assert.ok(await tracker.button('Undo').isDisabled());

  await tracker.preset('Soft mallet');
  const pitchOf = ([, [[instrument]]]) => instrument.tones[0].pitch.points;
  await drag(tracker.page, tracker.group('Pitch').locator('.handles'), [0.5, 0.2], [0.5, -0.2]);
  await tracker.hasInAddress((song) =>
    assert.deepEqual(
      pitchOf(song).map(([, level]) => level),
      [32768, 65535, 32768],
    ),
  );
  await tracker.press('Control+z');
  await tracker.hasInAddress((song) => assert.deepEqual(song[1][0][0], PRESETS.get('Soft mallet')));
});

test('the panel reaches all 29 values of a Sonant instrument', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.page.locator('.groups').evaluate(async (panel) => {
    for (const input of panel.querySelectorAll(
      '[type=number], [type=checkbox], [aria-label=Square], [aria-label=Band]',
    )) {
      if (input.parentElement.textContent.startsWith('Adds to it')) continue;
      if (input.type === 'number') input.value = '1';
      else input.checked = true;
      input.dispatchEvent(new Event('change'));
    }
  });
  const expected = SONANT_FIELDS.map((name) =>
    /attack|sustain|release/.test(name) ? 44 : name === 'fx_filter' ? 3 : 1,
  );
  await tracker.hasInAddress(([, [[instrument]]]) => assert.deepEqual(instrument, expected));
  await tracker.field('Echo value').fill('999');
  await tracker.press('Enter');
  await tracker.shows(/fx_delay_amt is 999/);
  assert.equal(await tracker.field('Echo value').inputValue(), '1');
});

test('a Jagex effect gains a tone, a harmonic, a vibrato and a moving filter', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.preset('Laser');
  for (const name of ['Add a copy of this tone', 'Add harmonic', 'Add pole'])
    await tracker.button(name).click();
  await tracker.group('Vibrato').getByRole('checkbox').check();
  await tracker.group('Pole 1').getByLabel('End pitch value').fill('523');
  await tracker.page.getByRole('button', { name: /^Volume point 1/ }).press('ArrowUp');
  await tracker.hasInAddress(([, [[{ tones }]]]) => {
    assert.deepEqual(tones[0], PRESETS.get('Laser').tones[0]);
    const { harmonics, vibrato, filter, volume } = tones[1];
    assert.deepEqual([harmonics.length, vibrato.rate.wave], [2, 'sine']);
    assert.ok(Math.abs(filter.poles[0].endFrequency - 32768) < 10);
    assert.equal(volume.points[0][1], tones[0].volume.points[0][1] + 1024);
  });
});

test('an edit is heard in the loop that is playing, and mute and solo act at once', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.preset('Chip lead');
  await tracker.cell('pattern', 0, 0).click();
  await tracker.press('q q Home Shift+ArrowDown Space');
  await tracker.page.locator('#pattern .playing').waitFor();
  await tracker.hears(147);
  await tracker.press('Shift+Equal Equal');
  await tracker.hears(160);
  await eventually(async () =>
    assert.notEqual(
      await tracker.page.locator('.meter i').first().getAttribute('style'),
      'scale:0.00 1',
    ),
  );
  await tracker.button('Mute track 1').click();
  await tracker.hearsSilence();
  await tracker.button('Solo track 1').click();
  await tracker.hears(160);
  await tracker.press('Space');
  await tracker.hearsSilence();
});

test('the cursor follows the song from where it starts, until the user moves it', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q Shift+R Shift+R End ArrowUp Alt+ArrowUp');
  await tracker.shows('Step 2');
  await tracker.press('Shift+Enter');
  // The song stands still until the click, so that it cannot come round to step 2 by itself.
  await tracker.page.waitForFunction(
    () =>
      document.querySelector('.patterns h2').textContent === 'Step 3' && speakers.context.suspend(),
  );
  await tracker.cell('sequence', 0, 1).click();
  await tracker.page.locator('#sequence [aria-rowindex="2"].playing').waitFor();
  assert.equal(await tracker.page.locator('.patterns h2').textContent(), 'Step 2');
});

test('an instrument is copied to another track', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.menu('Instrument', 'Copy instrument');
  await tracker.cell('pattern', 2, 0).click();
  await tracker.press('Control+v');
  await tracker.hasInAddress(([, tracks]) =>
    assert.deepEqual([tracks.length, tracks[2][0]], [5, tracks[0][0]]),
  );
});
