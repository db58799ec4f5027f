import { expect, it } from 'vitest';
import { replaySink } from '../../src/sinks/replay-sink.js';
import { webSocketSink } from '../../src/sinks/web-socket-sink.js';
import { useBrowser } from '../support/browser.js';
import { SETUP, eventually, openSink, poseAt } from '../support/live.js';
import { describeWith } from '../support/needs.js';

const serve = (options) => openSink(webSocketSink({ setup: SETUP, port: 0, ...options }));
const text = (page, selector) => eventually(() => page.locator(selector).first().textContent());
const visible = (page, selector) => eventually(() => page.locator(`${selector}:visible`).count());
const chair = (id) => `.chair[data-athlete="${id}"]`;

/** The middle of an element in metres on a basketball court, going by where the floor is on the screen. */
async function onCourt(page, selector) {
  const [floor, box] = await page.evaluate(
    (selectors) =>
      selectors.map((each) => globalThis.document.querySelector(each).getBoundingClientRect().toJSON()),
    ['.surface', selector],
  );
  const scale = 28 / floor.width;
  return [(box.x + box.width / 2 - floor.x) * scale, (floor.bottom - box.y - box.height / 2) * scale];
}

const near = (...numbers) => numbers.map((number) => expect.closeTo(number, 1));

describeWith(['chromium'], 'the viewer', () => {
  const openPage = useBrowser();

  /** A page on which athlete 4 has driven from x = 0 to 10, and 5 stands at (20, 12) without a heading. */
  async function watching(options, pageOptions) {
    const sink = await serve(options);
    const page = await openPage(sink.url, pageOptions);
    await text(page, '#notice').toContain('Waiting for the first position');
    for (let step = 0; step <= 100; step++) {
      sink.write({ time: step / 20, athlete: '4', stage: 'truth', x: step / 10, y: 5.5 });
      sink.write(poseAt(step / 20, { heading: Math.PI / 2 }));
      sink.write(
        poseAt(step / 20, { athlete: '5', x: 20, y: 12, speed: 0, heading: undefined, status: 'ranges' }),
      );
    }
    await text(page, '#clock').toBe('0:05');
    return { sink, page };
  }

  it('puts chairs where they are, with number, team shape and heading', async () => {
    const { page } = await watching();
    expect(await onCourt(page, `${chair(4)} .halo`)).toEqual(near(10, 5));
    expect(await onCourt(page, `${chair(5)} .halo`)).toEqual(near(20, 12));
    const [x, y] = await onCourt(page, `${chair(4)} .nose`);
    expect([x, y > 5.2]).toEqual([expect.closeTo(10, 1), true]);
    await visible(page, '.nose').toBe(1);
    expect(await page.locator('.chair text').allTextContents()).toEqual(['4', '5']);
    const shapes = await page
      .locator('.chair .shirt path')
      .evaluateAll((all) => all.map((p) => p.getAttribute('d')));
    expect(new Set(shapes).size).toBe(2);
  });

  it('keeps a chair that is beyond the picture at its edge', async () => {
    const { page, sink } = await watching();
    sink.write(poseAt(7, { x: 90 }));
    await visible(page, '.chair.beyond').toBe(1);
    const [x, y] = await onCourt(page, `${chair(4)} .halo`);
    expect([x > 29 && x < 34, y]).toEqual([true, expect.closeTo(5, 1)]);
  });

  it('shows speed, top speed, distance and a chart for the athlete chosen by key or touch', async () => {
    const { page } = await watching({}, { hasTouch: true });
    const inked = () =>
      page.locator('#chart canvas').evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red > 240 && data[i + 2] < 100).length;
      });
    await eventually(() => page.locator('#focus dd b').allTextContents()).toEqual(['2.0', '2.0', '10', '–']);
    await eventually(inked).toBeGreaterThan(50);
    await page.keyboard.press('ArrowDown');
    await text(page, '#focus-name').toBe('No. 5');
    await text(page, '#focus-status').toBe('Tracked by UWB alone · ±0.5 m');
    await eventually(inked).toBe(0);
    await page.locator(chair(4)).tap();
    await text(page, '#focus-name').toBe('No. 4');
    await page.getByRole('button', { name: 'No. 5' }).press('Space');
    await text(page, '#focus-name').toBe('No. 5');
  });

  it('shows trails, and uncertainty and truth on demand', async () => {
    const { page } = await watching();
    const trail = () => page.locator('[data-athlete="4"] .trail').first().getAttribute('d');
    expect(await trail()).toMatch(/^M2\.1 -5L.*L10 -5$/);
    await visible(page, ':is(.uncertainty, .truth)').toBe(0);
    for (const key of 'tug') await page.keyboard.press(key);
    await eventually(trail).toBe('');
    await visible(page, '.uncertainty').toBe(2);
    await visible(page, '.truth').toBe(1);
    expect(await onCourt(page, '[data-athlete="4"] .truth')).toEqual(near(10, 5.5));
    expect(await page.getByRole('button', { pressed: true, name: /Uncertainty|Truth/ }).count()).toBe(2);
  });

  it('says which device is in trouble, marks it, and says when the data have stopped', async () => {
    const { page, sink } = await watching();
    sink.diagnostics.raise({
      code: 'anchor-silent',
      anchor: 'A2',
      message: 'Anchor A2 is silent. Check it.',
    });
    sink.diagnostics.raise({ code: 'tag-silent', athlete: '5', message: 'The tag of No. 5 is silent.' });
    await text(page, '#troubles').toContain('Anchor A2 is silent. Check it.');
    expect(await page.locator('#troubles b').allTextContents()).toEqual(
      expect.arrayContaining(['Anchor A2 is silent.', 'The tag of No. 5 is silent.']),
    );
    await visible(page, '[data-anchor="A2"] .alarm').toBe(1);
    await visible(page, ':is(.alarm, .warning)').toBe(2);
    expect(await page.locator('#anchors li').allTextContents()).toEqual(['A1 ✓', 'A2 ✕']);
    await text(page, '#status').toBe('No data');
    await text(page, '#troubles').toContain('The data have stopped');
  });

  it('gives an athlete without UWB figures but no place, and no court where nobody has one', async () => {
    const sink = await serve();
    const page = await openPage(sink.url);
    await text(page, '#notice').toContain('Waiting');
    const reckoned = { status: 'dead-reckoned', yawRate: Math.PI / 2 };
    for (let step = 0; step <= 100; step++) sink.write(poseAt(step / 20, reckoned));
    await eventually(() => page.locator('#tiles li:visible b').allTextContents()).toEqual([
      '2.0',
      '90',
      expect.stringMatching(/^(9|10)$/),
    ]);
    await text(page, '#focus-status').toBe('No UWB: not shown on the court');
    await visible(page, '#court').toBe(0);

    for (let step = 101; step <= 120; step++) {
      sink.write(poseAt(step / 20, reckoned));
      sink.write(poseAt(step / 20, { athlete: '5' }));
    }
    await page.keyboard.press('u');
    await visible(page, chair(5)).toBe(1);
    await visible(page, '#court [data-athlete="4"] *').toBe(0);
    await visible(page, '#tiles li').toBe(1);
  });

  it('names a likely mistake in the set-up over the court, while it stands', async () => {
    const { page, sink } = await watching();
    const mistake = { code: 'setup-mistake', message: 'Anchors A1 and A2 seem swapped. Swap their ids.' };
    sink.diagnostics.raise(mistake);
    await text(page, '#mistake:visible').toBe(mistake.message);
    sink.diagnostics.clear(mistake);
    await visible(page, '#mistake').toBe(0);
  });

  it('keeps markup in names as text', async () => {
    const markup = '<img src=x onerror=alert(1)>"';
    const athletes = [{ id: '__proto__', name: markup, team: markup }];
    const sink = await serve({
      setup: { name: markup, anchors: [{ id: markup, x: 0, y: 0, z: 1 }], athletes },
    });
    sink.write(poseAt(0, { athlete: '__proto__' }));
    sink.diagnostics.raise({ code: 'any', message: markup });
    const page = await openPage(sink.url);
    for (const place of ['h1', '#focus-name', '#roster .name', '.team', '.anchor .name', '#troubles']) {
      await text(page, place).toContain(markup);
    }
    await visible(page, '.chair').toBe(1);
    expect(await page.locator('img').count()).toBe(1);
  });

  it('reconnects by itself, with its token, and says when the token no longer holds', async () => {
    const { page, sink } = await watching({ token: 'first' });
    await sink.close();
    await text(page, '#status').toBe('Reconnecting');
    const again = await serve({ port: sink.port, token: 'first', setup: { ...SETUP, name: 'Second half' } });
    await text(page, 'h1').toBe('Second half');
    await again.close();
    await serve({ port: sink.port, token: 'second' });
    await text(page, '#notice').toContain('no longer valid');
  });

  it('fits a tablet either way up, with the court true to scale', async () => {
    const { page } = await watching();
    for (const [width, height] of [
      [1024, 700],
      [768, 1024],
    ]) {
      await page.setViewportSize({ width, height });
      const size = () => page.locator('html').evaluate((root) => [root.scrollWidth, root.scrollHeight]);
      await eventually(size).toEqual([width, height]);
      const floor = await page.locator('.surface').boundingBox();
      expect(floor.width / floor.height).toBeCloseTo(28 / 15, 2);
      expect(floor.width).toBeGreaterThan(width / 2);
    }
  });

  it('pauses and seeks a replay by key and by slider', async () => {
    const sink = await openSink(replaySink({ setup: SETUP, port: 0 }));
    for (let step = 0; step <= 1200; step++) sink.write(poseAt(1.7e9 + step / 2, { x: step / 50 }));
    void sink.close();
    const page = await openPage(sink.url);
    await text(page, '#length').toBe('10:00');
    await page.keyboard.press('Space');
    await text(page, '#status').toBe('Paused');
    await page.locator('#seek').fill('500');
    await text(page, '#clock').toBe('8:20');
    expect(await onCourt(page, `${chair(4)} .halo`)).toEqual(near(20, 5));
    await page.keyboard.press('ArrowLeft');
    await text(page, '#clock').toBe('8:15');
    await page.locator('#seek').fill('599');
    await page.getByRole('button', { name: 'Play' }).click();
    await text(page, '#status').toBe('End of recording');
  });
});
