import { expect, it } from 'vitest';
import { ReadingLog } from '../../../src/math/tracking/reading-log.js';

it('gives back what a tracker uses, across its blocks, and then the last tick', () => {
  const athlete = '4';
  const readings = Array.from({ length: 5000 }, (_, i) => [
    { kind: 'range', athlete, time: i, anchor: `A${i % 3}`, range: i / 7 },
    { kind: 'position', athlete, time: i + 0.1, x: -i, y: i / 3 },
    { kind: 'gyro', athlete, time: i + 0.2, sensor: 'frame', rate: i / 9 },
    {
      kind: 'odometry',
      athlete,
      time: i + 0.3,
      speed: i,
      yawRate: -1,
      skid: i / 2,
      sensors: i % 2 ? ['left', 'right'] : undefined,
    },
  ]).flat();
  const log = new ReadingLog();
  const tick = (time) => ({ kind: 'tick', time });
  for (const reading of [tick(-1), ...readings, tick(6000), tick(6001)]) log.add(reading);
  expect([...log.drain()]).toEqual([...readings, tick(6001)]);
});
