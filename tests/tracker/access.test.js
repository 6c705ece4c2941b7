import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAccessible, emptySong, eventually, useTracker } from '../support/tracker.js';

const openTracker = useTracker();

for (const colorScheme of ['dark', 'light']) {
  test(`axe finds nothing serious in the ${colorScheme} page, its panels and its dialogs`, async () => {
    const tracker = await openTracker({ colorScheme });
    await tracker.shows('Welcome');
    await assertAccessible(tracker, 'dialog');
    await tracker.press('Escape');
    await tracker.press('Shift+T Shift+T Shift+T');
    for (let track = 0; track < 8; track++) await tracker.press('Shift+N ArrowLeft');
    await tracker.press('q w 1 Shift+ArrowUp Shift+ArrowUp Shift+ArrowUp');
    await assertAccessible(tracker);
    const engines = tracker.field('Engine').first();
    for (const engine of await engines.locator('option').allTextContents()) {
      await engines.selectOption(engine);
      await assertAccessible(tracker, '.instrument');
    }
    await tracker.button('Effects pane').click();
    await tracker.button('Coin').click();
    await tracker.button('Try 1').waitFor();
    await assertAccessible(tracker, '.sounds');
    await tracker.button('Presets').click();
    await tracker.field('Search').fill('bass');
    await assertAccessible(tracker, 'dialog');
    await tracker.press('Escape');
    for (const name of ['Open', 'Export', 'Share', 'Help', 'Pattern menu']) {
      await tracker.button(name).click();
      await tracker.page.locator('dialog, :popover-open').waitFor();
      await assertAccessible(tracker, 'dialog, .patterns .menu');
      await tracker.press('Escape');
    }
  });
}

test('Tab passes through the whole page, and each stop has an outline', async () => {
  const tracker = await emptySong(openTracker());
  const focus = () => {
    const element = document.activeElement;
    const rings = [element, element.parentElement];
    const isOutlined = rings.some((one) => getComputedStyle(one).outlineStyle !== 'none');
    return {
      id: element.id,
      isSeen: isOutlined || element === document.body,
      html: element.cloneNode().outerHTML,
    };
  };
  let stops = 0;
  for (let id; id !== 'pattern' && stops < 200; stops++) {
    await tracker.press('Tab');
    const stop = await tracker.page.evaluate(focus);
    assert.ok(stop.isSeen, stop.html);
    id = stop.id;
  }
  assert.ok(stops > 60 && stops < 200, `${stops} stops`);
});

test('from a phone to a wide screen, nothing sticks out of the window', async () => {
  const tracker = await emptySong(openTracker({ hasTouch: true }));
  for (const [width, height] of [
    [1920, 1080],
    [1366, 768],
    [1024, 768],
    [768, 1024],
    [390, 844],
    [844, 390],
  ]) {
    await tracker.page.setViewportSize({ width, height });
    const size = await tracker.page.evaluate(
      '[document.documentElement.scrollWidth, document.documentElement.scrollHeight]',
    );
    assert.deepEqual(size, [width, height]);
  }
});

/** Runs in the page. */
function layoutFaults() {
  const seen = (selector) =>
    [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const scrollsSideways = (element) =>
    element.scrollWidth > element.clientWidth && /auto/.test(getComputedStyle(element).overflowX);
  const sticksOut = (element) => element.getBoundingClientRect().right > innerWidth;
  return [
    ...seen('.pane').slice(1),
    ...seen('body *').filter(scrollsSideways),
    ...seen('button, input, select').filter(sticksOut),
    ...seen('.keys button').filter(({ offsetWidth }) => offsetWidth < 32),
  ].map((element) => element.cloneNode().outerHTML);
}

test('a phone, or a laptop at 200%, has one pane at a time and nothing off to the side', async () => {
  const tracker = await emptySong(
    openTracker({ hasTouch: true, viewport: { width: 390, height: 844 } }),
  );
  const { page } = tracker;
  await tracker.shows('Tap a row');
  await tracker.field('Current track').selectOption({ index: 2 });
  await tracker.button('E-4').tap();
  await tracker.hasInAddress(([, tracks]) => assert.equal(tracks[2][2][0][0], 139));
  await assertAccessible(tracker);
  const tabs = await page.getByRole('navigation').getByRole('button').all();
  assert.ok(tabs.length > 5);
  for (const [width, height] of [
    [390, 844],
    [844, 390],
    [683, 384],
  ]) {
    await page.setViewportSize({ width, height });
    for (const tab of tabs) {
      await tab.dispatchEvent('click');
      await eventually(async () => assert.deepEqual(await page.evaluate(layoutFaults), []));
      const pane = await page.locator('.pane:visible').boundingBox();
      assert.ok(pane.height > 150, `${await tab.textContent()} at ${width}: ${pane.height}`);
    }
  }
  await tracker.menu('Main', 'Export');
  await tracker.button('Download').waitFor();
  assert.deepEqual(await page.evaluate(layoutFaults), []);
});
