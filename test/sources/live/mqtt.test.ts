import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { dwm1001Mqtt, posesMqtt, pozyxMqtt, samplesMqtt } from 'wheeltrack';
import { startBroker } from '../../support/devices/broker.js';
import { pozyxUpdate } from '../../support/devices/messages.js';
import {
  SETUP,
  capturePath,
  expectSamePlayback,
  sixAxes,
  until,
  watch,
} from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

const range = (range_m) => ({ athlete: '4', anchor: 'A1', range_m });

describeWith(['mosquitto'], 'an MQTT source', () => {
  it('raises a trouble while the broker is away, and subscribes again when it is back', async () => {
    const broker = await startBroker();
    const run = watch(samplesMqtt({ setup: SETUP, url: broker.url, topic: 'lab/#' }));
    for (const metres of [1, 2]) {
      await broker.subscribed('lab/#');
      await Promise.all([run.more(1), broker.publish('lab/uwb', range(metres))]);
      await until(() => !run.trouble('disconnected'));
      await broker.stop();
      await until(() => run.trouble('disconnected')?.message.includes('nothing listens there'));
      await broker.start();
    }
    expect(run.values.map((sample) => sample.range)).toEqual([1, 2]);
    expect(run.count('disconnected')).toBe(2);
  });

  it('counts and skips junk, retained messages and oversized ones', async () => {
    const broker = await startBroker();
    await broker.publish('lab', range(1), { retain: true, qos: 1 });
    const run = watch(samplesMqtt({ setup: SETUP, url: broker.url, topic: 'lab' }));
    await broker.subscribed('lab');
    const oversized = JSON.stringify(range(2)).padEnd(1_000_001);
    for (const payload of ['', 'online', '{"athlete":', 'null', oversized, [range(3), 5]])
      await broker.publish('lab', payload);
    await until(() => run.values.length);
    expect(run.values.map((sample) => sample.range)).toEqual([3]);
    expect(['junk', 'retained-message', 'too-long'].map(run.count)).toEqual([5, 1, 1]);
  });

  it('says that the broker refuses it, and never shows a password', async () => {
    const broker = await startBroker({ anonymous: false });
    const inUrl = { url: `${broker.url.replace('//', '//coach:hunter2@')}?key=hunter2` };
    for (const options of [inUrl, { url: broker.url, username: 'coach', password: 'hunter2' }]) {
      const run = watch(samplesMqtt({ setup: SETUP, ...options }));
      expect((await until(() => run.trouble('disconnected'))).message).toMatch(/not authori[sz]ed/i);
      expect(JSON.stringify([run.reports, await run.stop()])).not.toContain('hunter2');
    }
  });

  it('keeps passwords out of its capture, even those that a message repeats', async () => {
    const [broker, capture] = [await startBroker(), capturePath()];
    const url = `${broker.url.replace('//', '//coach:in%2Furl@')}?key=in-query&v=2&stream=range`;
    const run = watch(samplesMqtt({ setup: SETUP, url, password: 'h"unter2', topic: 'lab/#', capture }));
    await broker.subscribed('lab/#');
    const message = { ...range(2), note: 'h"unter2 in/url', accessToken: 'unknown-to-us' };
    await Promise.all([run.more(1), broker.publish('lab/in-query', message)]);
    await expectSamePlayback(run, capture);
    expect(readFileSync(capture, 'utf8')).not.toMatch(/unter2|in(\/|%2F)url|in-query|coach|unknown-to-us/);
  });

  it('captures poses too', async () => {
    const [broker, capture] = [await startBroker(), capturePath()];
    const run = watch(posesMqtt({ url: broker.url, capture }));
    await broker.subscribed('wheeltrack/poses/#');
    const pose = { time_s: 1, athlete: '4', x_m: 2, y_m: 3, status: 'ranges', stage: 'live' };
    await Promise.all([run.more(1), broker.publish('wheeltrack/poses/live/4', pose)]);
    await expectSamePlayback(run, capture, { of: 'poses' });
  });
});

describeWith(['mosquitto'], 'pozyxMqtt', () => {
  it("gives positions in metres, with the gateway's stamps on our clock", async () => {
    const broker = await startBroker();
    const run = watch(
      pozyxMqtt({ setup: SETUP, url: broker.url, tags: { '4': '6E11', '7': 28178 }, now: () => 50 }),
    );
    await broker.subscribed('tags');
    await broker.publish('tags', [
      pozyxUpdate(28177, 1.7e9, { x: 14_000, y: -7500 }),
      pozyxUpdate(28178, 1.7e9 + 0.125, undefined),
      pozyxUpdate(28177, 1.7e9 + 0.125, { x: 0, y: 0, z: 0 }),
      pozyxUpdate(1, 1.7e9 + 0.125, { x: 1, y: 1 }),
      pozyxUpdate(28178, 1.7e9 + 0.25, { x: 250, y: 0 }),
    ]);
    await until(() => run.values.length);
    expect(run.values).toEqual([
      { kind: 'position', time: 49.75, athlete: '4', x: 14, y: -7.5 },
      { kind: 'position', time: 50, athlete: '7', x: 0.25, y: 0 },
    ]);
    expect(['no-fix', 'unknown-tag', 'junk'].map(run.count)).toEqual([2, 1, 0]);
  });

  it("takes a gateway's decimal ids, and gives a tag's IMU with or without a fix", async () => {
    const [broker, capture] = [await startBroker(), capturePath()];
    const run = watch(
      pozyxMqtt({ setup: SETUP, url: broker.url, tags: { '4': '200000297' }, imu: true, capture }),
    );
    await broker.subscribed('tags');
    const tagData = { gyro: { x: 0.125, y: 0, z: 90.5 }, acceleration: { x: -100, y: 0, z: 1000 } };
    await broker.publish('tags', [
      pozyxUpdate(200_000_297, 1.7e9, { x: 1000, y: 2000 }),
      { ...pozyxUpdate(200_000_297, 1.7e9 + 0.1), data: { tagData } },
    ]);
    await until(() => run.values.length);
    await expectSamePlayback(run, capture);
    expect(run.values).toMatchObject([
      { athlete: '4', x: 1 },
      { sensor: 'frame', ...sixAxes([0.125, 0, 90.5, -0.980665, 0, 9.80665]) },
    ]);
    expect(['no-imu', 'no-fix'].map(run.count)).toEqual([1, 1]);
  });
});

describeWith(['mosquitto'], 'dwm1001Mqtt', () => {
  it('times positions by the superframe where that moves, through its wrap, and otherwise by arrival', async () => {
    const broker = await startBroker();
    let now;
    const run = watch(dwm1001Mqtt({ setup: SETUP, url: broker.url, tags: { '4': '5A6B' }, now: () => now }));
    await broker.subscribed('dwm/node/+/uplink/location');
    const publish = (x, superFrameNumber) =>
      broker.publish('dwm/node/5a6b/uplink/location', {
        position: { x, y: 3, z: 0.4, quality: 82 },
        superFrameNumber,
      });
    await publish('NaN', 2045);
    for (const [arrival, superframe] of [
      [50, 2046],
      [50.18, 2047],
      [50.2, 0],
      [50.35, 1],
      [50.4, 1],
      [50.5, undefined],
    ]) {
      now = arrival;
      await Promise.all([run.more(1), publish(4, superframe)]);
    }
    expect(run.values.map(({ time }) => time)).toEqual([50, 50.1, 50.2, 50.3, 50.4, 50.5]);
    expect(run.values[0]).toMatchObject({ kind: 'position', athlete: '4', x: 4, y: 3 });
    expect(run.count('no-fix')).toBe(1);
  });
});

describeWith(['mosquitto'], 'dwm1001Mqtt with LEAPS RTLS', () => {
  it('counts on through superframe 1440 without calling it a restart', async () => {
    const [broker, capture] = [await startBroker(), capturePath()];
    let now;
    const run = watch(
      dwm1001Mqtt({ setup: SETUP, url: broker.url, tags: { '4': '5A6B' }, now: () => now ?? 0, capture }),
    );
    await broker.subscribed('dwm/node/+/uplink/location');
    for (let i = 0; i < 8; i++) {
      now = 50 + 0.1 * i + (i === 3 ? 0.05 : 0);
      const message = { position: { x: 4, y: 3, z: 0.4 }, superFrameNumber: (1437 + i) % 1440 };
      await Promise.all([run.more(1), broker.publish('dwm/node/5a6b/uplink/location', message)]);
    }
    await expectSamePlayback(run, capture);
    expect(run.values.map(({ time }) => time)).toEqual([50, 50.1, 50.2, 50.3, 50.4, 50.5, 50.6, 50.7]);
    expect(run.count('clock-jump')).toBe(0);
  });

  it('reads the topics that end in the id, and drops a fix at the origin', async () => {
    const [broker, topic] = [await startBroker(), 'leaps/+/node/uplink/location/+'];
    const run = watch(dwm1001Mqtt({ setup: SETUP, url: broker.url, topic, tags: { '4': '5A6B' } }));
    await broker.subscribed(topic);
    for (const [i, x] of [0, 3.1].entries()) {
      const message = { location: { x, y: 0, z: 0, quality: 46 }, timestamp: `168148143${i}825962` };
      await broker.publish('leaps/0001/node/uplink/location/5a6b', message);
    }
    await until(() => run.values.length);
    expect([run.values, run.count('no-fix')]).toMatchObject([[{ athlete: '4', x: 3.1, y: 0 }], 1]);
  });
});

it.each([
  [{ password: 'given' }, 'coach', 'given'],
  [{ username: 'other' }, 'other', 'in:url'],
  [{}, 'coach', 'in:url'],
])("an MQTT source with %j prefers that to the URL's user and password", async (options, user, password) => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  watch(
    samplesMqtt({
      setup: SETUP,
      url: `mqtt://coach:in%3Aurl@127.0.0.1:${server.address().port}`,
      ...options,
    }),
  );
  const [socket] = await once(server, 'connection');
  let sent = '';
  socket.on('data', (bytes) => (sent += bytes.toString('latin1'))).on('error', () => undefined);
  // A CONNECT packet ends in the user and the password, each after its length.
  const ending = [user, password].map((text) => `\0${String.fromCharCode(text.length)}${text}`).join('');
  await expect.poll(() => sent.slice(-ending.length), { timeout: 30_000 }).toBe(ending);
});
