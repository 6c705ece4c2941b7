// What a new user does, from the first visit to the exported files.

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { convert, info, load, pack } from '../../js/index.js';
import { imf, TONE } from '../opl2/files.js';
import { peak } from '../support/audio.js';
import { BELL, REED, sbi, wopl } from '../support/banks.js';
import { kilotone, ROOT } from '../support/command.js';
import { CORPUS } from '../support/corpus.js';
import { emptySong, eventually, useTracker } from '../support/tracker.js';

const openTracker = useTracker();
const example = (path) => join(ROOT, 'examples', path);
const enginesOf = ([, tracks]) => tracks.map(([instrument]) => instrument.engine ?? 'sonant');
const commandWav = (input) => kilotone(['render', '-', '-o', '-'], { input }).bytes;

test('a first visit is one click from sound', async () => {
  const tracker = await openTracker();
  await tracker.page.locator('.cards button').first().click();
  await tracker.hearsSound();
  await tracker.page.locator('#sequence .playing').waitFor();
  await tracker.press('Space');
  await tracker.hearsSilence();
});

test('a song of four engines is composed, heard, undone, reloaded, shared and exported', async () => {
  const tracker = await emptySong(openTracker());
  const parts = [
    ['Chip lead', 'q', 147],
    ['Drawbar organ', 'e', 151],
    ['Soft mallet', 't', 154],
    ['FM bell', 'u', 158],
  ];
  for (const [track, [preset, key]] of parts.entries()) {
    await tracker.cell('pattern', track, 0).click();
    await tracker.preset(preset);
    await tracker.cell('pattern', track, 0).click();
    await tracker.press(`${key} ArrowDown ${key}`);
  }
  await tracker.field('Track effect').selectOption('Reverb');
  await tracker.group('Effect').getByLabel('mix value').fill('0.2');
  await tracker.press('Enter Escape');
  await tracker.hearsSilence();

  for (const [track, [, , note]] of parts.entries()) {
    await tracker.cell('pattern', track, 0).click();
    await tracker.press('Shift+PageDown Space');
    await tracker.hears(note);
    await tracker.press('Space');
  }

  await tracker.press('Delete Control+z');
  await tracker.page.reload();
  await eventually(async () =>
    assert.deepEqual(await tracker.column('pattern', 3, 3), ['B-5', '', 'B-5']),
  );
  await tracker.button('Share').click();
  const link = await tracker.field('Link').inputValue();
  await tracker.shows(`whole song in ${link.length.toLocaleString('en')} characters`);
  const { song } = await load(link);
  assert.deepEqual(enginesOf(song), ['sonant', 'opl2', 'jagex', 'synthdef', 'sonant']);
  assert.deepEqual(song[1][3][3].effect.set, { mix: 0.2 });

  const friend = await openTracker({ url: link });
  await friend.page.getByRole('link', { name: 'Edit' }).click();
  await friend.shows('4 FM bell');
  assert.ok((await friend.download('WAV')).equals(commandWav(link)));
  assert.deepEqual(
    new Uint8Array(await friend.download('Track 3 as .synth')),
    await convert(song[1][2][0], 'synth'),
  );
  await friend.button('Export').click();
  await friend.page.getByRole('radio', { name: 'pl_synth link' }).check();
  await friend.shows(/pl_synth cannot play .*track 2 \(opl2/);
});

test('a plain song exports as JS, C, a pl_synth link and a packed script of the size shown', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q e t');
  // pl_synth has no track volume, which the hi-hat uses, and no tuning or master volume.
  await tracker.cell('sequence', 4, 0).click();
  await tracker.press('Alt+Shift+X');
  await tracker.button('Song pane').click();
  for (const [name, value] of [
    ['Tuning', ''],
    ['Master volume', ''],
    ['BPM', '125'],
  ]) {
    await tracker.field(name).fill(value);
    await tracker.press('Enter');
  }
  const { song } = await load(await tracker.download('JSON'));
  assert.deepEqual(song[1][0][2][0].slice(0, 4), [147, 151, 154, 0]);
  assert.deepEqual((await load(await tracker.download('JS array'))).song, song);
  assert.equal(`${await tracker.download('C struct')}`, await convert(song, 'h'));

  const script = `${await tracker.download('Packed script')}`;
  const { code, deflatedBytes } = await pack(song);
  assert.equal(script, code);
  const channels = [];
  const createBuffer = (_, length) => ({
    getChannelData: (i) => (channels[i] ??= new Float32Array(length)),
  });
  runInNewContext(`${script};song(context)`, { context: { createBuffer } });
  assert.ok(peak(channels[0]) > 0.05);
  // The browser's deflate is not Node's.
  await eventually(async () => {
    const text = await tracker.page.getByText(/^Packed \d/).textContent();
    const shown = Number(text.replace(/\D/g, ''));
    assert.ok(Math.abs(shown / deflatedBytes - 1) < 0.03, `${shown} and ${deflatedBytes}`);
  });

  await tracker.button('Export').click();
  await tracker.page.getByRole('radio', { name: 'pl_synth link' }).check();
  const link = await tracker.field('Result').inputValue();
  assert.match(link, /^https:\/\/phoboslab\.org\/synth\/#eJ/);
  assert.deepEqual((await load(link)).song, [song[0], song[1].map((track) => track.slice(0, 3))]);
});

test('a long WAV shows its progress while the page goes on, and can be cancelled', async () => {
  // The page hears no more of a worker after its first progress, so the render cannot end too soon.
  const script = () => {
    globalThis.Worker = class extends Worker {
      constructor(url) {
        super(url);
        let isHeld = false;
        this.addEventListener('message', (event) => {
          if (isHeld) event.stopImmediatePropagation();
          isHeld ||= event.data.progress > 0;
        });
      }
    };
  };
  const tracker = await emptySong(openTracker({ script }));
  const [rowLen, [[instrument]]] = JSON.parse(readFileSync(example('songs/cave-run.json')));
  await tracker.drop(
    'long.json',
    JSON.stringify([
      rowLen,
      Array(32).fill([instrument, Array(400).fill(1), [Array(32).fill(147)]]),
    ]),
  );
  await tracker.shows('Opened');
  await tracker.button('Export').click();
  await tracker.button('Download').click();
  await eventually(async () => {
    const done = await tracker.field('Rendered').evaluate(({ value }) => value);
    assert.ok(done > 0 && done < 1);
  });
  await tracker.button('Cancel').click();
  await tracker.shows('Cancelled');
});

test('a .synth and a SynthDef become instruments, and an instrument leaves as it came', async () => {
  const tracker = await emptySong(openTracker());
  const coin = readFileSync(example('jagex/coin.synth'));
  await tracker.choose(example('synthdef/pad.scsyndef'));
  await tracker.field('cutoff value').fill('900');
  await tracker.press('Enter');
  await tracker.drop('coin.synth', coin);
  await tracker.hasInAddress((song) => {
    assert.deepEqual(enginesOf(song).slice(5), ['synthdef', 'jagex']);
    assert.deepEqual(song[1][5][0].set, { cutoff: 900 });
  });
  await tracker.menu('Instrument', 'Export instrument');
  await tracker.shows('Export instrument');
  assert.deepEqual(await tracker.download('Jagex .synth'), coin);
  // The pattern has scrolled to the last track, and reuses its cells as it scrolls back.
  await tracker.cell('sequence', 0, 0).click();
  await tracker.menu('Instrument', 'Import instrument');
  await tracker.shows(/for track 1\./);
  await tracker.choose(example('jagex/coin.json'));
  await tracker.hasInAddress(([, tracks]) => assert.deepEqual(tracks[0][0], tracks[6][0]));
});

test('a register log and a Retro script play and export, and the song stays', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q Escape');
  for (const folder of ['opl2', 'retro']) {
    const name = readdirSync(example(folder)).find((one) => one.endsWith(`.${folder}`));
    await tracker.hearsSilence();
    await tracker.choose(example(`${folder}/${name}`));
    await tracker.hearsSound();
    await tracker.page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
    assert.ok(
      (await tracker.download('WAV')).equals(
        commandWav(readFileSync(example(`${folder}/${name}`))),
      ),
    );
  }
  assert.deepEqual(await tracker.column('pattern', 0, 1), ['C-5']);
});

test("an IMF file's speed can be set, and is exported", async () => {
  const tracker = await emptySong(openTracker());
  const buffer = imf([...TONE, 2800]);
  await tracker.choose({ name: 'tune.imf', buffer });
  await tracker.shows(/560 ticks a second is a guess/);
  await tracker.button('Duke Nukem II').click();
  await tracker.shows(/\/ 0:10/);
  assert.equal(await tracker.page.getByText(/is a guess/).count(), 0);
  await tracker.field('Ticks a second').fill('1400');
  await tracker.page.keyboard.press('Enter');
  await tracker.shows(/\/ 0:02/);
  await tracker.page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
  const { frames } = await info(await tracker.download('VGM, zipped'));
  assert.equal(frames, 2 * 49716);
});

test("a bank's voice is chosen, edited and exported as SBI", async () => {
  const tracker = await emptySong(openTracker());
  await tracker.choose({
    name: 'a.wopl',
    buffer: wopl([{ 3: BELL, 9: { ...REED, offset: -12 } }], []),
  });
  await tracker.button('Open Reed').click();
  await tracker.hasInAddress(([, tracks]) => assert.equal(tracks.at(-1)[0].transpose, -12));
  await tracker.page.getByLabel('A second voice').check();
  await tracker.hasInAddress(([, tracks]) => assert.equal(tracks.at(-1)[0].second.transpose, -12));
  await tracker.button('Export').click();
  await tracker.page.getByRole('radio', { name: 'Track 6 as .sbi' }).check();
  await tracker.shows(/SBI file has no second voice/);
  const { instrument } = await load(await tracker.download('Track 6 as .sbi'));
  assert.deepEqual(instrument, (await load(sbi({ ...REED, offset: -12 }))).instrument);
});

test('each example, and each corpus song if there is a corpus, opens and exports unchanged', async () => {
  const folders = [example('songs'), join(CORPUS, 'sonant'), join(CORPUS, 'song-files')].filter(
    existsSync,
  );
  const tracker = await emptySong(openTracker());
  for (const folder of folders) {
    for (const name of readdirSync(folder).filter((one) => !/^cases|^CREDITS|no-noise/.test(one))) {
      const bytes = readFileSync(join(folder, name));
      const { song } = await load(bytes, { name });
      await tracker.drop(name, bytes);
      await tracker.hasInAddress((linked) => assert.deepEqual(linked, song, name));
      await tracker.press('Control+s');
      await tracker.page.getByRole('radio', { name: 'JSON' }).check();
      assert.equal(await tracker.field('Result').inputValue(), await convert(song, 'json'), name);
    }
  }
});
