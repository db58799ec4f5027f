import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cornerAnchors } from '../../src/format/club-edits.js';
import { EMPTY_CLUB } from '../../src/format/club.js';
import { useBrowser } from '../support/browser.js';
import { chairImu } from '../support/chair-imu.js';
import { SMALL_CLUB, saveMatch, startClub } from '../support/club.js';
import { MovesenseEmulator } from '../support/devices/bluetooth-sensors.js';
import { BLUETOOTH, startBlueZ } from '../support/devices/bluez.js';
import { ximu3Message } from '../support/devices/messages.js';
import { cable } from '../support/devices/pty.js';
import { every } from '../support/devices/watch.js';
import { eventually } from '../support/live.js';
import { ngimuCsv } from '../support/log-files.js';
import { play, spoil } from '../support/mistakes.js';
import { describeWith } from '../support/needs.js';

const LAPTOP = { viewport: { width: 1366, height: 700 } };
const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true };
const MARKUP = '<img src=x onerror=alert(1)>';

const control = (page, name) =>
  page.getByRole('button', { name }).or(page.getByRole('link', { name })).first();
const shows = (page, words) => page.getByText(words).first().waitFor();
const fitsWidth = (page) => page.locator('main').evaluate((main) => main.scrollWidth <= main.clientWidth);

/** Presses Tab until the focus is on an element, as someone without a mouse must. */
async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === element.ownerDocument.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab never reaches ${target}.`);
}

describeWith(['chromium', 'socat'], "a club's page", () => {
  const openPage = useBrowser();

  it('leads from an empty folder to a report, by keyboard on a laptop, with the simulated squad', async () => {
    const club = await startClub();
    let page = await openPage(club.url, LAPTOP);
    const press = async (name, key = 'Enter') => {
      await tabTo(page, control(page, name));
      await page.keyboard.press(key);
    };
    const type = async (label, text) => {
      await tabTo(page, page.getByLabel(label).first());
      await page.keyboard.insertText(text);
    };
    await press('Add four');
    await press('Anchor A3', 'Shift+ArrowRight');
    await press('Next: Squad');
    await type('Number', '7');
    await type('Name', MARKUP);
    await page.keyboard.press('Enter');
    await press('Next: Devices');
    await press('Add the simulated squad');
    await shows(page, 'Alive');
    await press('Record');
    await type('Name of the recording', MARKUP);
    await page.keyboard.press('Enter');
    await page.frameLocator('iframe').locator('.chair:visible').waitFor();
    await shows(page, /Recording 0:0[1-9]/);
    await press('Drill');
    await shows(page, 'Drill 1');

    // Closing the tablet stops nothing.
    await page.close();
    page = await openPage(club.url, LAPTOP);
    await shows(page, 'Drill 1');
    await press('Stop');
    await eventually(() => page.frameLocator('iframe.paper').locator('h1').textContent()).toBe(
      `${MARKUP} (simulated)`,
    );
    expect(await page.locator('#recording').textContent()).toContain('Not recording');
    expect(await page.locator('img').count()).toBe(1);
    const [{ id }] = (await club.list()).recordings;
    expect(club.read(id, 'recording.json')).toMatchObject({
      anchors: [{ x: -2 }, { x: 30 }, { x: 31 }, { x: -2 }],
      athletes: [{ id: '7', name: MARKUP }],
      periods: [{ name: 'Drill 1' }],
    });

    await press('Delete');
    await page.keyboard.press('Tab');
    expect(existsSync(join(club.folder, id))).toBe(true);
    await page.keyboard.press('Enter');
    await shows(page, 'No recordings yet');
    await press('Undo');
    await press('Replay');
    await page.frameLocator('iframe').locator('.chair:visible').waitFor();

    await club.stop();
    await shows(page, 'No connection');
  });

  it('gives a serial sensor to a chair by its spin, records it and imports logs, by touch on a tablet', async () => {
    const [bridge, still, spun] = await Promise.all([cable().plug(), cable().plug(), cable().plug()]);
    let spin = 0;
    every(20, () => {
      const now = performance.now();
      still.send(ximu3Message('binary', now * 1000, [0, 0, 0]));
      spun.send(ximu3Message('ascii', now * 1000, [0, 0, spin]));
    });
    every(100, () => {
      for (const { id, x, y, z } of cornerAnchors())
        bridge.send(`R,,4,${id},${Math.hypot(x - 9.8, y - 5, z - 0.7).toFixed(2)}\n`);
    });
    const devices = [still, bridge].map(({ path }, i) => ({
      id: `d${i}`,
      source: i ? 'bridgeSerial' : 'ximu3Serial',
      path,
    }));
    const club = await startClub({ 'club.json': { ...SMALL_CLUB, devices } });
    const page = await openPage(`${club.url}#/set-up/devices`, TABLET);
    const touch = (name) => control(page, name).tap();

    await page.getByLabel('Another device', { exact: true }).selectOption('x-IMU3 on USB');
    await touch('Add: Another device');
    await shows(page, 'Fill in: Port');
    await page.getByLabel('Port', { exact: true }).last().fill(spun.path);
    await page.keyboard.press('Enter');
    await eventually(() => page.locator('.signal.alive').count()).toBe(3);
    await touch('Left wheel of No. 4');
    spin = 400;
    await shows(page, `✓ ${spun.path}`);
    spin = 0;
    expect(await fitsWidth(page)).toBe(true);

    await touch('Record');
    await touch('Who plays');
    await page.getByLabel('No. 5').uncheck();
    // Enter in that list must not start a recording.
    await page.keyboard.press('Enter');
    await touch('Done');
    await touch('Start recording');
    await shows(page, /Recording 0:0[3-9]/);
    expect(await fitsWidth(page)).toBe(true);
    await touch('Stop');
    await touch('Downloads');
    const [download] = await Promise.all([page.waitForEvent('download'), touch('report.json')]);
    const report = JSON.parse((await (await download.createReadStream()).toArray()).join(''));
    expect(report.athletes).toMatchObject([{ id: '4', distance_m: expect.closeTo(0, 0) }]);
    const [{ id }] = (await club.list()).recordings;
    const rows = (await club.send('GET', `/recordings/${id}/imus.csv`)).text.trim().split('\n').slice(1);
    expect(new Set(rows.map((row) => row.split(',').slice(1, 3).join()))).toEqual(new Set(['4,left']));

    await touch('Recordings');
    const logs = ['frame', 'left'].map((sensor) => ngimuCsv(chairImu({ sensor, seconds: 10 })));
    const dataTransfer = await page.evaluateHandle(([frame, left]) => {
      const data = new globalThis.DataTransfer();
      data.items.add(new File([frame], 'frame.csv'));
      data.items.add(new File([left], 'left.csv'));
      return data;
    }, logs);
    await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
    await page.getByLabel('Whose are they?').selectOption('5');
    await touch(/^Import$/);
    await shows(page, 'The logs are imported');
    const imported = (await club.list()).recordings.find(({ name }) => name === 'Imported logs');
    expect(club.read(imported.id, 'recording.json').athletes).toMatchObject([SMALL_CLUB.athletes[1]]);
  });

  it("moves an anchor by dragging, refuses a bad number, and accepts the check's corrections", async () => {
    const match = spoil.scaleRates(
      -1,
      '4',
      'right',
    )(spoil.moveAnchor(1, 'x', 2)(play({ athletes: 1, seconds: 40 })));
    const club = await startClub({
      'club.json': { ...EMPTY_CLUB, anchors: match.setup.anchors, athletes: match.setup.athletes },
    });
    const page = await openPage(`${club.url}#/set-up/hall`, LAPTOP);
    await page.getByLabel('Height of A1').fill('250');
    await page.keyboard.press('Enter');
    await shows(page, 'Not saved. Give a number from 0 to 30.');
    await page.locator('.anchor circle').last().dragTo(page.locator('.surface'), { force: true });
    await eventually(() => club.read('club.json').anchors[3]).toMatchObject({
      x: expect.closeTo(14, 0),
      y: expect.closeTo(7.5, 0),
    });

    await saveMatch(join(club.folder, '.work/check'), match);
    expect((await club.job({ kind: 'check' })).result.findings).toMatchObject([
      { fixable: true },
      { fixable: true },
    ]);
    await control(page, /Check$/).click();
    await control(page, 'Accept the corrections').click();
    await shows(page, 'The right sensor of No. 4: reversed.');
    await eventually(() => club.read('club.json')).toMatchObject({
      anchors: cornerAnchors().map(({ x, y }) => ({ x: expect.closeTo(x, 0), y: expect.closeTo(y, 0) })),
      corrections: [{ athlete: '4', sensor: 'right', factor: -1 }],
    });
  });

  describeWith(BLUETOOTH, 'with Bluetooth', () => {
    it('offers a sensor that it finds, and shows that it is alive', async () => {
      const [club, sensor] = [await startClub(), new MovesenseEmulator('200000000001')];
      await startBlueZ([sensor]);
      every(50, () => sensor.send(Math.round(performance.now()), Array(4).fill([0, 0, 0, 0, 0, 9.8])));
      const page = await openPage(`${club.url}#/set-up/devices`, TABLET);
      await control(page, 'Search USB and Bluetooth').tap();
      await control(page, `Add ${sensor.address}`).tap();
      await shows(page, 'Alive');
      expect(club.read('club.json').devices).toEqual([
        { id: 'd1', source: 'movesenseBluetooth', serial: '200000000001' },
      ]);
      expect(await control(page, `Add ${sensor.address}`).count()).toBe(0);
    });
  });
});
