import { describe, expect, it } from 'vitest';
import { replaySink } from '../../src/sinks/replay-sink.js';
import { SETUP, connect, eventually, openSink, poseAt } from '../support/live.js';

/** A minute from second 100 on, in which A1 is silent from second 130 on, and after an hour one more second. */
async function recorded(speed) {
  const sink = await openSink(replaySink({ setup: SETUP, port: 0, speed }));
  const steps = Array.from({ length: 1220 }, (_, step) => (step < 1200 ? 2000 : 74_000) + step);
  for (const step of steps) {
    if (step === 2600)
      sink.diagnostics.raise({ code: 'anchor-silent', anchor: 'A1', message: 'A1 is silent.' });
    sink.write(poseAt(step / 20));
    sink.write(poseAt(step / 20 - 1, { stage: 'smoothed' }));
  }
  const closed = sink.close();
  return { ...sink, closed, times: steps.map((step) => step / 20), client: await connect(sink.url) };
}

const liveTimes = (client) => client.all('poses', 'live').map(({ time_s }) => time_s);

async function command(client, message, playback) {
  client.send(message);
  await eventually(() => client.last('playback')).toMatchObject(playback);
}

describe('replaySink', () => {
  it('waits for the first client, plays everything once, skips a hole and stays up until stopped', async () => {
    const { client, times, url, stop, closed } = await recorded(100);
    await eventually(() => client.last('playback')).toMatchObject({
      state: 'ended',
      start_s: 100,
      end_s: 3760.95,
    });
    expect(liveTimes(client)).toEqual(times);

    const late = await connect(url);
    await eventually(() => late.all('poses').map(({ stage }) => stage)).toEqual(['live', 'smoothed']);
    expect(late.messages[0].type).toBe('hello');
    stop();
    await closed;
    expect(await late.closed).toBe(1001);
  });

  it('loses and repeats nothing over a pause and a change of speed', async () => {
    const { client, times } = await recorded(1);
    await eventually(() => liveTimes(client).length).toBeGreaterThan(2);
    await command(client, { type: 'pause' }, { state: 'paused' });
    const { time_s } = client.last('playback');
    await command(client, { type: 'speed', speed: 100 }, { state: 'paused', speed: 100, time_s });
    await command(client, { type: 'play' }, { state: 'ended' });
    expect(liveTimes(client)).toEqual(times);
  });

  it('seeks either way, with the trail, the totals and the health of that moment', async () => {
    const { client } = await recorded(1);
    client.send({ type: 'pause' });
    for (const [time_s, troubles] of [
      [150, 1],
      [110, 0],
    ]) {
      await command(client, { type: 'seek', time_s }, { state: 'paused', time_s });
      expect(liveTimes(client).slice(-81)).toEqual(
        Array.from({ length: 81 }, (_, i) => (time_s * 20 - 80 + i) / 20),
      );
      expect(Math.abs(client.last('totals').athletes[0].distance_m - 2 * (time_s - 100))).toBeLessThan(2.2);
      expect(client.last('health').troubles).toHaveLength(troubles);
    }
  });

  it('takes a seek into a hole or past either end to the nearest data after it, and ignores junk', async () => {
    const { client } = await recorded(1);
    client.send({ type: 'pause' });
    for (const junk of [null, { type: 'seek' }, { type: 'seek', time_s: '5' }, { type: 'speed' }])
      client.send(junk);
    await command(client, { type: 'seek', time_s: 1000 }, { time_s: 3760, speed: 1 });
    await command(client, { type: 'seek', time_s: -5 }, { time_s: 100 });
    await command(client, { type: 'seek', time_s: 1e99 }, { time_s: 3760.95 });
  });

  it('starts again from the end', async () => {
    const { client } = await recorded(1000);
    await eventually(() => client.last('playback')?.state).toBe('ended');
    client.send({ type: 'speed', speed: 1 });
    client.send({ type: 'play' });
    await eventually(() => liveTimes(client).at(-1)).toBeLessThan(160);
  });

  it('refuses data that give no pose, and a speed out of range', async () => {
    const sink = await openSink(replaySink({ setup: SETUP, port: 0 }));
    await expect(sink.close()).rejects.toThrow('nothing to replay');
    expect(() => replaySink({ setup: SETUP, speed: 0 })).toThrow('speed must be from 0.01 to 1000, not 0');
  });
});
