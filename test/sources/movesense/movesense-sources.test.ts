import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { movesenseMqtt, movesenseWebSocket } from 'wheeltrack';
import { BatchSpacer } from '../../../src/sources/movesense/batch-spacer.js';
import { parseMovesenseNotification } from '../../../src/sources/movesense/parse-notification.js';
import { startBroker } from '../../support/devices/broker.js';
import { movesenseNotification } from '../../support/devices/messages.js';
import { addressOf, sender } from '../../support/devices/sender.js';
import { SETUP, rises, until, watch } from '../../support/devices/watch.js';
import { dataPath, describeWith } from '../../support/needs.js';

const GYROS = {
  '2001': { athlete: '4', sensor: 'frame', axis: 'z' },
  '2002': { athlete: '4', sensor: 'right', axis: '-z' },
};
const eight = (rate) => Array(8).fill(rate);

function spacingsOf(batches, onDrop = vi.fn()) {
  const spacer = new BatchSpacer(onDrop);
  return batches
    .flatMap((batch) => spacer.push(parseMovesenseNotification(batch)))
    .map(({ spacing }) => spacing);
}
const at = (...stamps) => stamps.map((stamp) => movesenseNotification('2001', stamp, eight(0)));

describe('BatchSpacer', () => {
  it.each([
    ['the second batch is lost', [0, 160, 240, 320]],
    ['later batches are lost', [0, 80, 160, 400, 480]],
    ['the sensor restarts', [9000, 9080, 9160, 0, 80]],
  ])('keeps the spacing when %s', (_, stamps) => {
    expect(spacingsOf(at(...stamps))).toEqual(stamps.map(() => 10));
  });

  it('follows a change of rate', () => {
    const stamps = Array.from({ length: 40 }, (_, i) => (i < 20 ? 80 * i : 1600 + 40 * (i - 20)));
    expect(spacingsOf(at(...stamps)).at(-1)).toBe(5);
  });

  it('holds few batches whose stamps give no rate, and counts the rest', () => {
    const onDrop = vi.fn();
    expect(spacingsOf(at(...Array(20).fill(5)), onDrop)).toEqual([]);
    expect(onDrop).toHaveBeenCalledTimes(12);
  });
});

describeWith(['data'], "a real sensor's batches", () => {
  it('are spaced as the whole log says, not at the nominal rate', () => {
    const log = readFileSync(dataPath('devices/movesense/MovesenseLog_3_786.json'), 'utf8');
    const batches = JSON.parse(log).Meas.IMU9;
    const overall = (batches.at(-1).Timestamp - batches[0].Timestamp) / (8 * (batches.length - 1));
    expect(Math.abs(overall * 0.104 - 1)).toBeGreaterThan(0.008);
    const errors = spacingsOf(batches).map((spacing) => Math.abs(spacing / overall - 1));
    expect(errors).toHaveLength(batches.length);
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(0.002);
    // A millisecond at the end of a batch.
    expect(Math.max(...errors) * 7 * overall).toBeLessThan(1);
  });
});

describe('movesenseWebSocket', () => {
  it('puts each sample of two sensors within 3 ms of its moment, at their real rates', async () => {
    let now;
    const run = watch(movesenseWebSocket({ setup: SETUP, port: 0, gyros: GYROS, now: () => now }));
    const socket = await sender(await addressOf(run));
    const sensors = [
      ['2001', 106.9, 52_000],
      ['2002', 102.3, 2 ** 32 - 1000],
    ];
    // Each sample's rate is its true time, and every third batch is late.
    const batches = sensors.flatMap(([serial, rate, start]) =>
      Array.from({ length: 30 }, (_, batch) => {
        const times = eight().map((_, i) => (8 * batch + i) / rate);
        const message = movesenseNotification(serial, start + times[0] * 1000, times);
        return { arrival: times[7] + (batch % 3 === 1 ? 0.05 : 0), message, samples: [0, 0, 24][batch] ?? 8 };
      }),
    );
    for (const { arrival, message, samples } of batches.sort((a, b) => a.arrival - b.arrival)) {
      now = arrival;
      socket.sendJson(message);
      await run.more(samples);
    }
    for (const [sensor, sign] of [
      ['frame', 1],
      ['right', -1],
    ]) {
      const samples = run.values.filter((sample) => sample.sensor === sensor);
      expect(samples).toHaveLength(240);
      expect(rises(samples)).toBe(true);
      for (const { time, rate } of samples)
        expect(Math.abs(time - (sign * rate * 180) / Math.PI)).toBeLessThan(0.003);
    }
  });
});

describeWith(['mosquitto'], 'movesenseMqtt', () => {
  it('finds the sensor by the topic where there is no Uri, and counts strangers', async () => {
    const broker = await startBroker();
    const run = watch(movesenseMqtt({ setup: SETUP, url: broker.url, gyros: GYROS }));
    await broker.subscribed('movesense/#');
    await broker.publish('movesense/2002', movesenseNotification('2999', 0, eight(1)));
    await broker.publish('movesense/2002', { acc: { Timestamp: 0, ArrayAcc: [{ x: 0, y: 0, z: 9.8 }] } });
    for (const stamp of [0, 78, 156]) {
      await broker.publish('movesense/2002/gyro', {
        gyroscope: movesenseNotification('', stamp, eight(180)).Body,
      });
    }
    await until(() => run.values.length === 24);
    for (const sample of run.values)
      expect(sample).toMatchObject({ athlete: '4', sensor: 'right', rate: -Math.PI });
    expect(['unknown-sensor', 'junk'].map(run.count)).toEqual([1, 0]);
  });
});
