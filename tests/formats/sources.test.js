// Sources that are not yet the content: promises, responses, and addresses given by mistake.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { info, load, loadAll, pack, render } from '../../js/index.js';
import * as small from '../../js/sonant.js';
import { serve } from '../support/browser.js';
import { BUSY_SONG, examplePath, sonant } from '../support/songs.js';

const { url } = await serve(examplePath(''));

test('a response, or a promise of any source, is taken wherever a source is', async () => {
  const text = JSON.stringify(BUSY_SONG);
  const piece = await load(BUSY_SONG);
  for (const source of [new Response(text), Promise.resolve(text), Promise.resolve(BUSY_SONG)])
    assert.deepEqual((await load(source)).song, piece.song);
  assert.equal(await load(Promise.resolve(piece)), piece);
  assert.deepEqual((await small.load(Promise.resolve(BUSY_SONG))).song, piece.song);
  assert.deepEqual(await render(new Response(`[${sonant()}]`)), await render(sonant()));
  assert.equal((await pack([Promise.resolve(text)])).code, (await pack(BUSY_SONG)).code);
  assert.equal((await info(fetch(`${url}jagex/coin.synth`))).kind, 'jagex');
  assert.equal((await loadAll(fetch(`${url}jagex/coin.synth?v=2`)))[0].name, 'coin');
});

test('a response that failed, was read or has no end is refused', async () => {
  await assert.rejects(load(fetch(`${url}songs/gone.json`)), {
    code: 'invalid',
    message: 'gone.json: the server answered with 404 Not Found',
  });
  const used = new Response('[]');
  await used.text();
  await assert.rejects(load(used), /read already/);
  await assert.rejects(load(new Response(null)), { code: 'empty' });
  const endless = new ReadableStream({ pull: (body) => body.enqueue(new Uint8Array(1 << 20)) });
  await assert.rejects(load(new Response(endless)), { code: 'limit' });
});

test('a path or an address gets the advice to fetch it, and is not fetched', async () => {
  const { url: watched, server } = await serve(examplePath(''));
  server.on('request', () => assert.fail('it was fetched'));
  const address = `${watched}songs/cave-run.json`;
  const paths = [
    'song.json',
    './music/level 1.synth',
    '/assets/song',
    'C:\\songs\\a.js',
    'a.json?v=2',
  ];
  for (const source of [...paths, address, new URL(address)])
    await assert.rejects(load(source), { code: 'unknown-format', message: /fetch it/ });
  for (const source of ['hello', '[1, 2.e', `${address}#AAAA`.repeat(99)])
    await assert.rejects(load(source), ({ message }) => !/fetch it/.test(message));
});
