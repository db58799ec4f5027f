import { once } from 'node:events';
import { Subject, filter, firstValueFrom, from, tap } from 'rxjs';
import { expect, it } from 'vitest';
import * as wheeltrack from 'wheeltrack';
import { Random } from '../../../src/math/random.js';
import { toDegrees } from '../../../src/model/units.js';
import { startBroker } from '../../support/devices/broker.js';
import { movesenseNotification, ximu3Message } from '../../support/devices/messages.js';
import { PozyxEmulator } from '../../support/devices/pozyx.js';
import { cable, untilReading } from '../../support/devices/pty.js';
import { sender } from '../../support/devices/sender.js';
import { RADIOS, until, watch } from '../../support/devices/watch.js';
import { tempFolder } from '../../support/files.js';
import { describeWith } from '../../support/needs.js';

const { collect, mergeByTime, trackErrors, trackLive } = wheeltrack;

/** The pipeline's clock at the start of the match. The test moves it, so the machine's load changes nothing. */
const START = 1_700_000_000;
/** Seconds for which the pipeline's clock stands still. */
const STEP = 0.01;

/** A device's clock in milliseconds: off by seconds, and fast by a share. */
const skewed = (offset, drift) => (time) => (offset + time * (1 + drift)) * 1000;

/** Cuts samples into batches that each arrive up to 90 ms after their last sample, and keep their order. */
function deliveries(samples, size, random, send) {
  let arrival = 0;
  return Array.from({ length: Math.floor(samples.length / size) }, (_, i) => {
    const batch = samples.slice(i * size, (i + 1) * size);
    arrival = Math.max(arrival, batch.at(-1).time + Math.min(random.exponential(0.02), 0.09));
    return { arrival, send: () => send(batch, i) };
  });
}

async function posesFromFiles(setup, samples) {
  const folder = tempFolder();
  await collect(from(samples).pipe(wheeltrack.writeTo([wheeltrack.recorderSink({ folder, setup })])));
  const recording = await wheeltrack.openRecording({ folder });
  return collect(wheeltrack.recordingSource({ recording }).pipe(trackLive({ setup })));
}

/** The first athlete has a Pozyx and x-IMU3s; the second a bridge that restarts, and Movesenses. */
async function posesFromDevices(setup, samples) {
  const [first, second] = setup.athletes.map(({ id }) => id);
  const only = (athlete, part) =>
    samples.filter((sample) => sample.athlete === athlete && (sample.sensor ?? sample.kind) === part);
  const rates = (batch, sign) => batch.map(({ rate }) => sign * toDegrees(rate));
  const [uwb, frame, wheel, bridge] = await Promise.all([0, 1, 2, 3].map(() => cable().plug()));
  const broker = await startBroker();

  // Each sender returns how many samples it must bring about.
  const ready = [];
  const pozyxClock = skewed(2 ** 32 / 1000 - 12, -4e-4);
  const measure = (_, radio) => {
    if (ready.length === 0) return undefined;
    if (RADIOS[ready[0].anchor] !== radio) return { error: 0x11 };
    const { time, range } = ready.shift();
    return { ms: pozyxClock(time), mm: range * 1000 };
  };
  new PozyxEmulator(uwb, { tags: [0x6e11], measure });
  const viaPozyx = (batch) => ready.push(...batch) && 1;
  const viaXimu3 = (wire, mode, sign, clock) => (batch) => {
    const message = ({ time }, i) => ximu3Message(mode, clock(time) * 1000, [0, 0, rates(batch, sign)[i]]);
    wire.send(Buffer.concat(batch.map(message)));
    return batch.length;
  };
  const viaBridge = (batch) => {
    const clock = (time) => Math.round(skewed(time < 15 ? 500 : -15, 5e-3)(time));
    bridge.send(
      batch.map(({ time, anchor, range }) => `R,${clock(time)},${second},${anchor},${range}\n`).join(''),
    );
    return batch.length;
  };
  const viaMovesense = (serial, sign, clock) => (batch, i) => {
    void broker.publish('movesense', movesenseNotification(serial, clock(batch[0].time), rates(batch, sign)));
    return [0, 0, 3 * batch.length][i] ?? batch.length;
  };
  const random = new Random(1);
  const schedule = [
    deliveries(only(first, 'range'), 1, random, viaPozyx),
    deliveries(only(first, 'frame'), 5, random, viaXimu3(frame, 'binary', 1, skewed(86_400, 3e-3))),
    deliveries(only(first, 'right'), 5, random, viaXimu3(wheel, 'ascii', -1, skewed(3, -3e-3))),
    deliveries(only(second, 'range'), 2, random, viaBridge),
    deliveries(only(second, 'frame'), 8, random, viaMovesense('2001', 1, skewed(52, 2e-4))),
    deliveries(only(second, 'right'), 8, random, viaMovesense('2002', -1, skewed(9000, -1e-3))),
  ];

  let [now, expected, received] = [0, 0, 0];
  const live = { setup, now: () => START + now };
  const mount = (athlete, sensor) => ({ athlete, sensor, axis: sensor === 'right' ? '-z' : 'z' });
  const gyros = { '2001': mount(second, 'frame'), '2002': mount(second, 'right') };
  const arrivals = new Subject();
  const sources = [
    wheeltrack.pozyxSerial({
      ...live,
      path: uwb.path,
      anchors: RADIOS,
      tags: { [first]: 0x6e11 },
      timeout: 60,
    }),
    wheeltrack.ximu3Serial({ ...live, path: frame.path, ...mount(first, 'frame') }),
    wheeltrack.ximu3Serial({ ...live, path: wheel.path, ...mount(first, 'right') }),
    wheeltrack.bridgeSerial({ ...live, path: bridge.path }),
    wheeltrack.movesenseMqtt({ ...live, url: broker.url, gyros }),
  ].map((source) => source.pipe(tap(() => arrivals.next(++received))));
  const run = watch(mergeByTime(sources).pipe(trackLive({ setup })), [
    wheeltrack.webSocketSink({ setup, port: 0 }),
  ]);

  const { message } = await until(() => run.report('viewer-listening'));
  const viewer = await sender(`ws://${/127\.0\.0\.1:\d+/.exec(message)[0]}/poses`);
  const poses = [];
  viewer.on('message', (text) => {
    const { type, stage, time_s, poses: group } = JSON.parse(text);
    if (type !== 'poses') return;
    poses.push(
      ...group.map(({ athlete, x_m, y_m }) => ({ time: time_s - START, stage, athlete, x: x_m, y: y_m })),
    );
  });
  await Promise.all([
    broker.subscribed('movesense/#'),
    ...[frame, wheel, bridge].map((wire) => untilReading(wire, run)),
  ]);

  for (const { arrival, send } of schedule.flat().sort((a, b) => a.arrival - b.arrival)) {
    if (arrival > now && received < expected)
      await firstValueFrom(arrivals.pipe(filter((count) => count >= expected)));
    now = Math.ceil(arrival / STEP) * STEP;
    expected += send();
  }
  await until(() => received === expected);
  await Promise.all([run.stop(), once(viewer, 'close')]);
  return { poses, run };
}

describeWith(['socat', 'mosquitto'], 'from devices with skewed clocks to WebSocket poses', () => {
  it('is within 20 % of the error of the same samples from files', async () => {
    const match = wheeltrack.simulateMatch({ athletes: 2, seconds: 25, gyros: ['frame', 'right'] });
    const [samples, truth] = [await collect(match.samples), await collect(match.truth)];
    const fromFiles = await posesFromFiles(match.setup, samples);
    const { poses: fromDevices, run } = await posesFromDevices(match.setup, samples);

    expect(['late-sample', 'clock-jump'].map(run.count)).toEqual([0, 1]);
    for (const stage of ['live', 'smoothed']) {
      const [files, devices] = [fromFiles, fromDevices].map(
        (poses) =>
          trackErrors({ poses: poses.filter((pose) => pose.stage === stage), truth, skip: 5 }).overall,
      );
      expect(files.rmse).toBeLessThan(0.2);
      expect(devices.coverage).toBeGreaterThan(0.97);
      expect(devices.rmse / files.rmse).toBeLessThan(1.2);
    }
  });
});
