import { from } from 'rxjs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { collect, simulateMatch, trackErrors, trackPoses } from 'wheeltrack';
import { Random } from '../../../src/math/random.js';
import { toDegrees, wrapAngle } from '../../../src/model/units.js';
import { liveSource } from '../../../src/sources/live/live-source.js';
import { pozyxProtocol } from '../../../src/sources/pozyx/pozyx-serial.js';
import { distance } from '../../support/devices/config.js';
import { PozyxEmulator } from '../../support/devices/pozyx.js';

const SECONDS = 40;
/** Milliseconds for each request. A range and an IMU reading by radio take 20, so each comes about 16 times a second. */
const REPLY = 3;

function antennaAt(truth, tag, time) {
  const i = Math.max(
    1,
    truth.findIndex((point) => point.time > time),
  );
  const [a, b] = [truth[i - 1], truth[i]];
  const share = (time - a.time) / (b.time - a.time);
  const heading = a.heading + share * wrapAngle(b.heading - a.heading);
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const [x, y] = ['x', 'y'].map((axis) => a[axis] + share * (b[axis] - a[axis]));
  return { x: x + tag.x * cos - tag.y * sin, y: y + tag.x * sin + tag.y * cos, z: tag.z };
}

/** What the source gives of an emulated tag that rides on a simulated chair, in virtual time. */
async function ride(setup, truth, imus) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [[{ id, tag }], random, start] = [setup.athletes, new Random(1), performance.now()];
  const now = () => (performance.now() - start) / 1000;
  const measure = (_, radio) => ({
    ms: 1000 * now(),
    mm: 1000 * (distance(antennaAt(truth, tag, now()), setup.anchors[radio]) + 0.1 * random.normal()),
  });

  function connect({ opened, receive }) {
    let hear;
    const send = (text) => setTimeout(() => receive(Buffer.from(text)), REPLY);
    const pozyx = new PozyxEmulator(
      { send, onCommand: (listener) => (hear = listener) },
      { tags: [0x6e11], measure },
    );
    pozyx.imu = () => {
      const { gx, gy, gz, ax, ay, az } = imus.find(({ time }) => time >= now());
      return [...[ax, ay, az].map((value) => value / 0.00980665), ...[gx, gy, gz].map(toDegrees)];
    };
    opened((bytes) => hear(bytes.toString().trim()));
    return new Promise(() => undefined);
  }

  const anchors = Object.fromEntries(setup.anchors.map((anchor, i) => [anchor.id, i]));
  const options = { setup, anchors, tags: { [id]: 0x6e11 }, imu: true, now };
  const samples = [];
  const source = liveSource(
    options,
    { source: 'emulator', preposition: 'on', connect },
    pozyxProtocol(options),
  );
  const subscription = source.subscribe((sample) => samples.push(sample));
  await vi.advanceTimersByTimeAsync(1000 * (SECONDS - 1));
  subscription.unsubscribe();
  vi.useRealTimers();
  return samples.sort((a, b) => a.time - b.time);
}

it('a Pozyx tag with imu: true is enough for a heading', async () => {
  const { setup, ...match } = simulateMatch({ athletes: 1, seconds: SECONDS, imus: ['frame'] });
  const [simulated, truth] = [await collect(match.samples), await collect(match.truth)];
  const samples = await ride(
    setup,
    truth,
    simulated.filter(({ kind }) => kind === 'imu'),
  );
  const poses = await collect(from(samples).pipe(trackPoses({ setup })));
  const { rmse, headingRmse } = trackErrors({ poses, truth, skip: 10 }).overall;
  const share = poses.filter(({ heading }) => heading !== undefined).length / poses.length;
  expect(share).toBeGreaterThan(0.9);
  expect(toDegrees(headingRmse)).toBeLessThan(5);
  expect(rmse).toBeLessThan(0.15);
});
