import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/math/random.js';
import { DeviceClock } from '../../../src/sources/live/clock/device-clock.js';
import { rises } from '../../support/devices/watch.js';

const START = 1_700_000_000;

/**
 * Plays a device whose clock reads `stampAt(t)` at true time t, and which sends every `batch` samples. Returns each
 * sample's true time, arrival and mapped time, counted from the start.
 */
function play({ stampAt, seconds = 30, rate = 100, batch = 8, delay = () => 0, isOn = () => true, wrap }) {
  let [jumps, arrival] = [0, 0];
  const clock = new DeviceClock({ wrap, onJump: () => jumps++ });
  const samples = [];
  for (let first = 0; first < seconds * rate; first += batch) {
    const truths = Array.from({ length: batch }, (_, i) => (first + i) / rate).filter(isOn);
    if (truths.length === 0) continue;
    arrival = Math.max(arrival, truths.at(-1) + delay(truths.at(-1)));
    const times = truths.map((truth) => clock.observe('gyro', stampAt(truth), START + arrival));
    samples.push(...truths.map((truth, i) => ({ truth, arrival, time: times[i]() - START })));
  }
  const worst = (from = 0, to = Infinity) =>
    samples
      .filter(({ truth }) => truth >= from && truth < to)
      .reduce((most, { truth, time }) => Math.max(most, Math.abs(time - truth)), 0);
  return { samples, worst, jumps };
}

function jitter(seed, mean) {
  const random = new Random(seed);
  return () => random.exponential(mean);
}

describe('DeviceClock', () => {
  it('places a batch by its last sample', () => {
    expect(play({ stampAt: (t) => 52 + t }).worst()).toBeLessThan(1e-6);
  });

  it('finds any offset and drift through jitter, and its times rise and never lie in the future', () => {
    const drift = fc.double({ min: -0.02, max: 0.02, noNaN: true });
    const property = fc.property(
      fc.nat(2e9),
      drift,
      fc.nat(),
      fc.integer({ min: 1, max: 16 }),
      (offset, drift, seed, batch) => {
        const stampAt = (t) => offset + t * (1 + drift);
        const { samples, worst, jumps } = play({ stampAt, batch, delay: jitter(seed, 0.02) });
        expect(worst(3)).toBeLessThan(0.04);
        expect(worst(15)).toBeLessThan(0.01);
        expect(rises(samples)).toBe(true);
        expect(samples.every(({ time, arrival }) => time < arrival + 0.001)).toBe(true);
        expect(jumps).toBe(0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('holds within 0.06 s where a batch comes once a second, up to 0.3 s late', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const { worst, jumps } = play({
        stampAt: (t) => t * 1.001,
        delay: () => random.uniform(0, 0.3),
        batch: 100,
        seconds: 60,
      });
      expect(worst(30)).toBeLessThan(0.06);
      expect(jumps).toBe(0);
    }
  });

  it('follows a drift that changes over an hour', () => {
    const stampAt = (t) => t + 0.05 * Math.sin(t / 500);
    const { worst } = play({ stampAt, seconds: 3600, rate: 20, batch: 2, delay: jitter(2, 0.02) });
    expect(worst(60)).toBeLessThan(0.005);
  });

  it('counts on through a wrap without losing what it has learnt', () => {
    const wrap = 2 ** 32 / 1e6;
    const { worst, jumps } = play({
      stampAt: (t) => (wrap - 20 + t * 1.003) % wrap,
      wrap,
      delay: jitter(3, 0.02),
    });
    expect(worst(15)).toBeLessThan(0.003);
    expect(jumps).toBe(0);
  });

  it.each([
    ['restarts', (t) => (t < 15 ? 900 + t : t - 15), undefined],
    ['restarts with a counter that can wrap', (t) => (t < 15 ? 4000 + t : t - 15), 2 ** 32 / 1e6],
    ['is set forward', (t) => (t < 15 ? t : t + 3600), undefined],
  ])('maps anew, and says so once, when the clock %s', (_, stampAt, wrap) => {
    const { samples, worst, jumps } = play({ stampAt, wrap, delay: jitter(4, 0.005) });
    expect(worst(2)).toBeLessThan(0.03);
    expect(rises(samples)).toBe(true);
    expect(jumps).toBe(1);
  });

  it('notices a restart after which the stamps are higher than before', () => {
    const { worst, jumps } = play({ stampAt: (t) => (t < 3 ? t : t - 8), isOn: (t) => t < 3 || t >= 13 });
    expect(worst(15)).toBeLessThan(1e-3);
    expect(jumps).toBe(1);
  });

  it.each([
    ['comes all at once', (t) => (t > 10 && t < 15 ? 15 - t : 0)],
    ['builds for five seconds', (t) => (t > 10 && t < 15 ? (t - 10) / 2 : 0)],
    ['drains slowly', (t) => (t > 10 ? Math.max(0, 3 - (t - 10) / 3) : 0)],
  ])('keeps the true times of a backlog that %s', (_, delay) => {
    const { worst, jumps } = play({ stampAt: (t) => 7 + t, delay });
    expect(worst()).toBeLessThan(1e-3);
    expect(jumps).toBe(0);
  });

  it('notices within 11 s a clock that lost time behind a jittery link', () => {
    const { worst, jumps } = play({
      stampAt: (t) => (t < 3 ? t : t - 8),
      isOn: (t) => t < 3 || t >= 13,
      delay: jitter(5, 0.1),
      seconds: 40,
    });
    expect(worst(24)).toBeLessThan(0.25);
    expect(jumps).toBe(1);
  });

  it('recovers from a backlog at the very start', () => {
    const { samples, worst } = play({ stampAt: (t) => t, delay: (t) => Math.max(0, 2 - t) });
    expect(worst(2.5)).toBeLessThan(0.03);
    expect(worst(6)).toBeLessThan(1e-3);
    expect(rises(samples)).toBe(true);
  });

  it.each([1e9, 0.2, -20])('is not led astray by one stamp that is %s s off', (error) => {
    const { worst, jumps } = play({ stampAt: (t) => 50 + t + (t === 10 ? error : 0), batch: 1 });
    expect(worst()).toBeLessThan(1e-3);
    expect(jumps).toBe(0);
  });

  it('refuses a repeated stamp in one stream, and gives other streams the same time for it', () => {
    const clock = new DeviceClock();
    const [a, b, again] = ['A1', 'A2', 'A1'].map((stream) => clock.observe(stream, 5, 100));
    expect([a(), b(), again]).toEqual([100, 100, undefined]);
  });

  it('leaves samples that were sent out of order at their own times', () => {
    const clock = new DeviceClock();
    const times = [5, 5.125, 5.0625].map((stamp) => clock.observe('A1', stamp, 100));
    expect(times.map((time) => time())).toEqual([99.875, 100, 99.9375]);
  });
});
