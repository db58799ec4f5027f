import { expect, it } from 'vitest';
import { dwm1001Mqtt, pozyxMqtt, samplesMqtt } from 'wheeltrack';
import { startBroker } from '../../support/devices/broker.js';
import { pozyxUpdate } from '../../support/devices/messages.js';
import { SETUP, until, watch } from '../../support/devices/watch.js';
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
      pozyxUpdate(1, 1.7e9 + 0.125, { x: 1, y: 1 }),
      pozyxUpdate(28178, 1.7e9 + 0.25, { x: 250, y: 0 }),
    ]);
    await until(() => run.values.length);
    expect(run.values).toEqual([
      { kind: 'position', time: 49.75, athlete: '4', x: 14, y: -7.5 },
      { kind: 'position', time: 50, athlete: '7', x: 0.25, y: 0 },
    ]);
    expect(['no-fix', 'unknown-tag', 'junk'].map(run.count)).toEqual([1, 1, 0]);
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
