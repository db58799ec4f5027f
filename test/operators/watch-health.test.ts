import { from } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { Random } from '../../src/math/random.js';
import { toRadians } from '../../src/model/units.js';
import { watchHealth } from '../../src/operators/watch-health.js';
import { wheelOdometry } from '../../src/operators/wheel-odometry.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { printedDiagnostics } from '../../src/runtime/terminal.js';
import { marbles } from '../../src/testing.js';

const chair = { wheelRadius: 0.3, trackWidth: 0.8, camberDeg: 18 };
const setup = {
  anchors: ['A1', 'A2', 'A3'].map((id, x) => ({ id, x, y: 0, z: 2 })),
  athletes: [
    { id: '4', chair },
    { id: '__proto__', name: 'Spare' },
  ],
};

/** 40 s of healthy data: gyros at 50 Hz with wheels up to 900 deg/s, and each range at 5 Hz. */
function healthy() {
  const random = new Random(1);
  return Array.from({ length: 2000 }, (_, step) => {
    const time = 1.7e9 + step / 50;
    const gyros = ['frame', 'left', 'right'].map((sensor) => {
      const rate = toRadians(random.normal(sensor === 'frame' ? 0 : 500 + 400 * Math.sin(step / 40), 10));
      return { kind: 'gyro', time, athlete: '4', sensor, rate };
    });
    const ranges = setup.athletes.flatMap(({ id: athlete }) =>
      setup.anchors.map(({ id: anchor }) => ({ kind: 'range', time, athlete, anchor, range: 5 })),
    );
    return step % 10 === 0 ? [...gyros, ...ranges] : gyros;
  }).flat();
}

const between = (start, end) => (sample) => sample.time - 1.7e9 >= start && sample.time - 1.7e9 < end;
const without = (matches, during = between(10, 20)) => healthy().filter((s) => !(matches(s) && during(s)));

async function events(samples, kit = setup) {
  const diagnostics = new Diagnostics();
  const seen = [];
  diagnostics.listen(({ kind, message }) => seen.push(`${kind}: ${message.split('. C')[0].split('. S')[0]}`));
  await collect(from(samples).pipe(watchHealth({ setup: kit })), { diagnostics });
  return seen;
}

const cameAndWent = (message) => [`raised: ${message}`, `cleared: ${message}`];

describe('watchHealth', () => {
  const values = { a: { kind: 'sync', time: 0, channel: 'led', level: 1 } };

  it.each(['-a-a|', '|', '-', '-a#'])('passes %s on unchanged', (diagram) => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold(diagram, values).pipe(watchHealth({ setup }))).toBe(diagram, values);
    });
  });

  it('lets go of its source when unsubscribed', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const source = cold('-a-a|', values);
      expectObservable(source.pipe(watchHealth({ setup })), '--!').toBe('-a', values);
      expectSubscriptions(source.subscriptions).toBe('^-!');
    });
  });

  it('says nothing of healthy data', async () => expect(await events(healthy())).toEqual([]));

  it('blames no device for a hole in all the data', async () => {
    expect(await events(without(() => true))).toEqual([]);
  });

  it.each([
    ['Anchor A2 is silent: no tag hears it', (s) => s.anchor === 'A2'],
    ['The tag of Spare is silent', (s) => s.athlete === '__proto__'],
    ['The left wheel gyro of No. 4 is silent', (s) => s.sensor === 'left'],
    ['No wheel data are coming from No. 4', (s) => s.kind === 'gyro'],
  ])('raises and clears "%s", and nothing else', async (message, matches) => {
    expect(await events(without(matches))).toEqual(cameAndWent(message));
  });

  it('blames the tags and not the anchors when all ranging stops', async () => {
    expect(await events(without((s) => s.kind === 'range', between(10, 99)))).toEqual([
      'raised: The tag of No. 4 is silent',
      'raised: The tag of Spare is silent',
    ]);
  });

  it('takes an anchor that gives only error codes for silent', async () => {
    const samples = healthy().map((s) => (s.anchor === 'A1' ? { ...s, range: 4294967.295 } : s));
    expect(await events(samples)).toEqual(['raised: Anchor A1 is silent: no tag hears it']);
  });

  it("expects no ranges from anchors where a vendor's engine gives positions", async () => {
    const samples = healthy().map((s) => (s.kind === 'range' ? { ...s, kind: 'position', x: 1, y: 1 } : s));
    expect(await events(samples)).toEqual([]);
  });

  it('names a gyro that clips, with its limit, until it has stopped for a while', async () => {
    const samples = healthy()
      .map((s) => (s.sensor === 'right' ? { ...s, rate: Math.min(s.rate, toRadians(500)) } : s))
      .map((s) => (s.sensor === 'right' && between(10, 99)(s) ? { ...s, rate: 1 } : s));
    expect(await events(samples)).toEqual(cameAndWent('The right wheel gyro of No. 4 clips at 500 deg/s'));
  });

  it('watches IMUs, and each of their axes', async () => {
    const toImu = ({ rate, ...s }) => ({
      ...s,
      kind: 'imu',
      gx: 0,
      gy: 0,
      gz: Math.max(-rate, -14),
      ax: 0,
      ay: 9.8,
      az: 0,
    });
    const samples = without((s) => s.sensor === 'frame')
      .filter((s) => s.sensor !== 'left')
      .map((s) => (s.kind === 'gyro' ? toImu(s) : s));
    expect(await events(samples)).toEqual([
      'raised: The right wheel gyro of No. 4 clips at 802 deg/s',
      ...cameAndWent('The frame gyro of No. 4 is silent'),
    ]);
  });

  it('misses the wheels, and no tag, where there are no anchors', async () => {
    const samples = healthy().filter((s) => s.kind === 'gyro');
    expect(await events(samples, { ...setup, anchors: [] })).toEqual([
      'raised: No wheel data are coming from Spare',
    ]);
  });

  it('misses no tag on the one chair that has none', async () => {
    const athletes = [setup.athletes[0], { ...setup.athletes[1], tag: { x: 0, y: 0, z: 1 } }];
    const samples = healthy().filter((s) => s.kind === 'gyro' || s.athlete !== '4');
    expect(await events(samples, { ...setup, athletes })).toEqual([]);
  });

  it("takes a user's own measurements for a tag's", async () => {
    const samples = healthy().map((s) => (s.kind === 'range' ? { ...s, kind: 'measurement' } : s));
    expect(await events(samples)).toEqual([]);
  });

  it('tells a live terminal once of a gyro that the wheel odometry finds clipping too', async () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    const samples = healthy()
      .filter((s) => s.kind === 'gyro' && between(0, 10)(s))
      .map((s) => (s.sensor === 'right' ? { ...s, rate: Math.min(s.rate, toRadians(600)) } : s));
    const source = from(samples).pipe(watchHealth({ setup }), wheelOdometry({ athlete: setup.athletes[0] }));
    await collect(source, { diagnostics: printedDiagnostics('live') });
    expect(write.mock.calls.flat().filter((line) => line.includes('clips at 600'))).toHaveLength(1);
  });

  it('gives the level of a gyro that sticks below its largest rate', async () => {
    const samples = healthy().map((s) =>
      s.sensor === 'left' && between(10, 11)(s) ? { ...s, rate: toRadians(300) } : s,
    );
    expect(await events(samples)).toEqual(cameAndWent('The left wheel gyro of No. 4 clips at 300 deg/s'));
  });
});
