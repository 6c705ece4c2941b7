import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { load } from '../../js/index.js';
import { newSong, trackName } from '../../web/engines/presets.js';
import {
  Autosave,
  MOST_EARLIER_VERSIONS,
  songIn,
  VERSION_SPAN_MS,
} from '../../web/model/autosave.js';
import { Editor } from '../../web/model/editor.js';
import { Entry } from '../../web/model/entry.js';
import { toArray } from '../../web/model/song.js';
import { summaryOf } from '../../web/model/summary.js';

function storeOf(entries = {}, room = Infinity) {
  const items = new Map(Object.entries(entries));
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, text) {
      if (!items.has(key) && items.size >= room) throw new Error('full');
      items.set(key, text);
    },
  };
}

const songs = (autosave) => autosave.list().map(({ song }) => song);
const minute = (count) => count * VERSION_SPAN_MS;

test('a minute of edits is one version, and two tabs keep their own', () => {
  const store = storeOf();
  const [one, other] = [new Autosave(store), new Autosave(store)];
  one.save({ draft: 'a', time: 0, song: 'a1' });
  other.save({ draft: 'b', time: 1, song: 'b1' });
  one.save({ draft: 'a', time: 2, song: 'a2' });
  one.save({ draft: 'a', time: minute(1), song: 'a3' });
  assert.deepEqual(songs(other), ['a3', 'a2', 'b1']);
});

test('long work on one song pushes out its own old versions, and never another song', () => {
  const autosave = new Autosave(storeOf());
  autosave.save({ draft: 'old', time: 0, song: 'old' });
  for (let i = 1; i <= 100; i++) autosave.save({ draft: 'new', time: minute(i), song: i });
  assert.equal(songs(autosave).length, MOST_EARLIER_VERSIONS + 2);
  assert.deepEqual([songs(autosave)[0], songs(autosave).at(-1)], [100, 'old']);
});

test('a full store gives up only versions that later work has overtaken', () => {
  const autosave = new Autosave(storeOf({}, 3));
  autosave.save({ draft: 'a', time: 1, song: 'a' });
  autosave.save({ draft: 'b', time: 2, song: 'b' });
  autosave.save({ draft: 'c', time: 3, origin: { draft: 'b', time: 2 }, song: 'more of b' });
  autosave.save({ draft: 'd', time: 4, song: 'd' });
  assert.throws(() => autosave.save({ draft: 'e', time: 5, song: 'e' }), /full/);
  assert.deepEqual(songs(autosave), ['d', 'more of b', 'a']);
});

test('only a song that the released build cannot read is saved as version 2', async () => {
  const autosave = new Autosave(storeOf());
  const songs = [
    [5513, []],
    [5513, [], { title: 'a' }],
    [5513, [], { tuning: 440 }],
  ];
  for (const [time, song] of songs.entries())
    autosave.save({ draft: `${time}`, time, song: (await load(song)).song });
  assert.deepEqual(
    autosave.list().map(({ version }) => version),
    [2, 1, 1],
  );
  assert.equal(songIn(autosave.list()[0])[2].tuning, 440);
});

test('untitled songs are told apart by what they play', () => {
  const summary = (track, ...notes) => {
    const editor = new Editor(newSong());
    editor.go({ track });
    for (const note of notes) new Entry(editor).press({ note }, 1);
    return summaryOf(toArray(editor.song), trackName);
  };
  assert.deepEqual(summary(0, 147, 149), {
    title: 'Untitled: Soft lead',
    opening: 'C-5 D-5',
    notes: 2,
    steps: 1,
    bpm: 120,
  });
  assert.equal(summary(2, 147).title, 'Untitled: Kick');
  assert.equal(summary(0).title, 'Untitled');
});

test('a stored autosave opens, a newer one says so, and what is not ours is passed over', async () => {
  const stored = JSON.parse(
    readFileSync(new URL('../fixtures/tracker/autosave-1.json', import.meta.url)),
  );
  const others = { 'kilotone-autosave:x': '{', 'kilotone-autosave:y': 'null', theme: '{"time":1}' };
  const newer = { 'kilotone-autosave:z': '{"version":3,"time":0}' };
  const [version, fromNewer, ...rest] = new Autosave(
    storeOf({ ...stored, ...others, ...newer }),
  ).list();
  assert.equal((await load(songIn(version))).song[2].title, 'Kept');
  assert.throws(() => songIn(fromNewer), { code: 'newer-version' });
  assert.deepEqual(rest, []);
});
