import { Subject, of } from 'rxjs';
import { expect, it } from 'vitest';
import { fromBatches, mqttSink, posesMqtt, runPipeline, samplesMqtt } from 'wheeltrack';
import { createContext } from '../../src/runtime/run-context.js';
import { startBroker } from '../support/devices/broker.js';
import { SETUP, until, watch } from '../support/devices/watch.js';
import { describeWith } from '../support/needs.js';

const POSE = { time: 12.35, athlete: '4', stage: 'live', status: 'ranges', x: 4, y: 3 };
const SAMPLES = [
  { kind: 'range', time: 1.7e9 + 0.125, athlete: '4', anchor: 'A1', range: 7.35 },
  { kind: 'gyro', time: 1.7e9 + 0.25, athlete: '4', sensor: 'left', rate: Math.PI },
  { kind: 'position', time: 1.7e9 + 0.375, athlete: '7', x: 4, y: -3 },
  { kind: 'odometry', time: 1.7e9 + 0.5, athlete: '7', speed: -1, yawRate: Math.PI / 2 },
  { kind: 'sync', time: 1.7e9 + 0.625, channel: 'led', level: 1 },
];

const publish = (source, options) => runPipeline(() => ({ source, sinks: [mqttSink(options)] }));

async function overhear(broker) {
  const heard = [];
  broker.client.on('message', (topic, payload) => heard.push([topic, JSON.parse(payload)]));
  await broker.client.subscribeAsync('#');
  return heard;
}

describeWith(['mosquitto'], 'mqttSink', () => {
  it("publishes a pose under the pose file's names, with the athlete as one level of the topic", async () => {
    const broker = await startBroker();
    const heard = await overhear(broker);
    await publish(of({ ...POSE, athlete: 'a/#', heading: Math.PI / 2 }), {
      url: broker.url,
      prefix: 'hall/2',
    });
    const fields = { time_s: 12.35, athlete: 'a/#', x_m: 4, heading_deg: 90, speed_m_s: null, stage: 'live' };
    expect(await until(() => heard[0])).toEqual([
      'hall/2/poses/live/a%2F%23',
      expect.objectContaining(fields),
    ]);
  });

  it('carries samples and poses to the sources of another run', async () => {
    const broker = await startBroker();
    const samples = watch(samplesMqtt({ setup: SETUP, url: broker.url, stamps: 'kept' }));
    const poses = watch(posesMqtt({ url: broker.url }));
    await Promise.all(['wheeltrack/samples/#', 'wheeltrack/poses/#'].map(broker.subscribed));
    const motion = { heading: -Math.PI / 2, speed: 2, yawRate: Math.PI };
    const full = {
      ...POSE,
      stage: 'smoothed',
      ...motion,
      sdX: 0.1,
      sdY: 0.2,
      correlation: 0.5,
      sdHeading: Math.PI / 4,
    };
    await publish(of(...SAMPLES, POSE, full), { url: broker.url });
    await until(() => samples.values.length === 5 && poses.values.length === 2);
    expect(samples.values).toEqual(SAMPLES);
    expect(poses.values).toEqual([POSE, full]);
  });

  it('counts what a restarting broker misses, and goes on', async () => {
    const broker = await startBroker();
    await broker.stop();
    const poses = new Subject();
    const run = watch(poses, [mqttSink({ url: broker.url })]);
    await until(() => poses.observed && run.trouble('disconnected'));
    poses.next(POSE);
    await broker.start();
    const heard = await overhear(broker);
    await until(() => !run.trouble('disconnected'));
    poses.next({ ...POSE, x: 5 });
    poses.complete();
    await run.ended;
    expect((await until(() => heard[0]))[1].x_m).toBe(5);
    expect(run.count('not-published')).toBe(1);
  });

  it('holds back files while the broker stalls, drops past a bound, and still closes', async () => {
    const broker = await startBroker();
    const context = { ...createContext(), fail: () => expect.unreachable() };
    const writer = await mqttSink({ url: broker.url }).open(context);
    broker.signal('SIGSTOP');
    const big = { ...SAMPLES[0], anchor: 'x'.repeat(100_000) };
    for (let i = 0; i < 400; i++) writer.write(big);
    expect(context.valve.open).toBe(false);
    expect(context.diagnostics.summary().diagnostics[0].message).toContain('is too slow');
    await writer.close();
    await context.valve.opened();
  });

  it('loses nothing of a source that can wait', async () => {
    const broker = await startBroker();
    const big = { ...SAMPLES[0], anchor: 'x'.repeat(100_000) };
    const source = fromBatches(() => Array(40).fill(Array(10).fill(big)));
    expect((await publish(source, { url: broker.url })).diagnostics).toEqual([]);
  });

  it('refuses a prefix with a wildcard', () => {
    expect(() => mqttSink({ url: 'mqtt://127.0.0.1:1', prefix: 'a/#' })).toThrow('without + and #');
  });
});
