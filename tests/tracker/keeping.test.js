import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { toLink } from '../../js/index.js';
import { PRESETS } from '../../web/engines/presets.js';
import { examplePath } from '../support/songs.js';
import { emptySong, eventually, TRACKER, useTracker } from '../support/tracker.js';

const openTracker = useTracker();
const OTHER = [5513, [[PRESETS.get('Kick'), [1], [[123]]]], { title: 'Other' }];
const hasNotes = (tracker, notes) =>
  eventually(async () => assert.deepEqual(await tracker.column('pattern', 0, notes.length), notes));

test('a reload straight after an edit keeps it, though the address is behind', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q');
  await tracker.hasInAddress(([, [[, sequence]]]) => assert.deepEqual(sequence, [1]));
  await tracker.press('w');
  await tracker.page.reload();
  await hasNotes(tracker, ['C-5', 'D-5']);
});

test('a reload that overtakes the first edit’s word to the history keeps that edit', async () => {
  const first = await emptySong(openTracker());
  await first.press('q');
  await first.shows('Saved');
  const second = await openTracker({ beside: first });
  await second.hasInAddress(([, [[, sequence]]]) => assert.deepEqual(sequence, [1]));
  await second.page.evaluate('void (history.replaceState = () => {})');
  await second.press('ArrowDown e');
  await second.page.reload();
  await hasNotes(second, ['C-5', 'E-5']);
});

test('many edits change the address a few times, and add nothing to the history', async () => {
  const script = () => {
    const replace = history.replaceState.bind(history);
    globalThis.changes = [];
    history.replaceState = (...args) =>
      globalThis.changes.push(performance.now()) && replace(...args);
  };
  const tracker = await emptySong(openTracker({ script }));
  const entries = await tracker.page.evaluate('history.length');
  await tracker.press(Array(32).fill('e').join(' '));
  await tracker.hasInAddress(([, [[, , [notes]]]]) => assert.deepEqual(notes, Array(32).fill(151)));
  const times = await tracker.page.evaluate('changes');
  assert.ok(
    times.slice(1).every((time, i) => time - times[i] > 300),
    `${times}`,
  );
  assert.equal(await tracker.page.evaluate('history.length'), entries);
});

test('a second tab takes up the work, and each tab then keeps its own', async () => {
  const first = await emptySong(openTracker());
  await first.press('q');
  await first.shows('Saved');
  const second = await openTracker({ beside: first });
  await hasNotes(second, ['C-5', '']);
  await second.press('ArrowDown e');
  await first.press('w');
  await Promise.all([first.page.reload(), second.page.reload()]);
  await hasNotes(first, ['C-5', 'D-5']);
  await hasNotes(second, ['C-5', 'E-5']);
});

test('a link opened over fresh work leaves it in Undo, in Back and in the autosave', async () => {
  const tracker = await emptySong(openTracker());
  const link = `${TRACKER}#${await toLink(OTHER)}`;
  await tracker.press('q');
  await tracker.page.goto(link);
  await hasNotes(tracker, ['C-3']);
  await tracker.page.goBack();
  await hasNotes(tracker, ['C-5']);
  await tracker.press('Control+z');
  await hasNotes(tracker, ['C-3']);

  const later = await openTracker({ beside: tracker, url: link });
  await later.button('Open').click();
  await later.page.getByRole('button', { name: /^Untitled/ }).click();
  await hasNotes(later, ['C-5']);
});

test('a link that is pasted onto the page opens', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.field('Author').fill(`#${await toLink(OTHER)}`);
  await tracker.press('Control+a Control+x Enter Control+v');
  await hasNotes(tracker, ['C-3']);
});

test('a bad file, text or link shows its cause and leaves the song alone', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q');
  await tracker.hasInAddress(([, [[, sequence]]]) => assert.deepEqual(sequence, [1]));
  await tracker.choose({ name: 'bad.json', buffer: Buffer.from('[5513, [[[], [1], [[999]]]]]') });
  await tracker.shows(/^bad\.json: track 1, pattern 1, row 1 is 999/);
  await tracker.page.getByRole('dialog').getByRole('textbox').fill('[5513, [], {"version": 9}]');
  await tracker.button('Open the text').click();
  await tracker.shows(/from a newer kilotone/);
  await tracker.drop('empty.synth', []);
  await tracker.shows('empty.synth: it is empty');
  await tracker.page.goto(`${TRACKER}#${(await toLink(OTHER)).slice(0, -6)}`);
  await tracker.shows(/^The link: .*cut short/);
  await hasNotes(tracker, ['C-5']);
  await tracker.page.reload();
  await tracker.shows(/^The link: .*cut short/);
  await hasNotes(tracker, ['C-5']);
});

test('without storage the tracker works, and says that it cannot save', async () => {
  const script = () => {
    Storage.prototype.setItem = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
  };
  const tracker = await emptySong(openTracker({ script }));
  await tracker.press('q');
  await tracker.shows('Not saved');
  await tracker.hasInAddress(([, [[, , [notes]]]]) => assert.equal(notes[0], 147));
});

test('once storage is full, a reload takes the newer song from the address', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.press('q');
  await tracker.shows('Saved');
  await tracker.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
  });
  await tracker.press('w');
  await tracker.shows('Not saved');
  await tracker.hasInAddress(([, [[, , [notes]]]]) => assert.equal(notes[1], 149));
  tracker.page.on('dialog', (dialog) => dialog.accept());
  await tracker.page.reload();
  await hasNotes(tracker, ['C-5', 'D-5']);
});

test('work after undoing an Open does not overtake the autosave that was opened', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.field('Title').fill('First');
  await tracker.drop('other.json', JSON.stringify(OTHER));
  await hasNotes(tracker, ['C-3']);
  await tracker.button('Open').click();
  await tracker.page
    .getByRole('dialog')
    .getByRole('button', { name: /^First \d/ })
    .click();
  await hasNotes(tracker, ['']);
  await tracker.press('Control+z');
  await tracker.shows('Saved');
  await eventually(async () => {
    const saved = await tracker.page.evaluate('Object.values(localStorage).map(JSON.parse)');
    const titles = saved.map(({ song, origin }) => [song[2].title, origin]).sort();
    assert.deepEqual(titles, [
      ['First', undefined],
      ['Other', undefined],
    ]);
  });
});

test('a drop goes where the Import dialog says, and a song takes the focus to its grid', async () => {
  const tracker = await emptySong(openTracker());
  await tracker.page.getByRole('combobox', { name: 'Effect' }).selectOption('Load a def…');
  await tracker.shows('Import an effect');
  await tracker.drop('reverb.scsyndef', readFileSync(examplePath('synthdef/reverb.scsyndef')));
  await tracker.hasInAddress(([, tracks]) =>
    assert.deepEqual([tracks.length, tracks[0][3]?.effect.engine], [5, 'synthdef']),
  );
  await tracker.page.getByRole('slider', { name: 'Pan', exact: true }).focus();
  await tracker.drop('other.json', JSON.stringify(OTHER));
  await hasNotes(tracker, ['C-3']);
  assert.equal(await tracker.page.evaluate('document.activeElement.id'), 'pattern');
});

test('markup in a title stays text', async () => {
  const title = '</title><img src=x onerror="document.body.remove()">';
  const tracker = await emptySong(openTracker());
  await tracker.field('Title').fill(title);
  await tracker.button('Open').click();
  await tracker.page.getByRole('dialog').getByText(title).click();
  await tracker.button('Export').click();
  await tracker.shows(`Export ${title}`);
  assert.equal(await tracker.page.title(), `${title} · kilotone tracker`);
  assert.equal(await tracker.page.locator('img').count(), 0);
});
