import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { createContext, withContext } from '../../src/runtime/run-context.js';

/** Plays 30 s at 20 Hz. `clocks[i](t)` stamps source i's value, or is undefined while that source is silent. */
function play(clocks, sourceOf = (i) => i) {
  const sources = [...new Set(clocks.map((_, i) => sourceOf(i)))].map(() => new Subject());
  const context = createContext();
  const out = [];
  let now = 0;
  withContext(context, () =>
    mergeByTime(sources).subscribe((value) => out.push({ ...value, delay: now - value.at })),
  );
  for (let step = 0; step < 600; step++) {
    now = step / 20;
    clocks.forEach((clock, who) => {
      const time = clock(now);
      if (time !== undefined) sources[sourceOf(who)].next({ time: 1000 + time, at: now, who });
    });
  }
  for (const source of sources) source.complete();
  expect(out.map(({ time }) => time)).toEqual(out.map(({ time }) => time).sort((a, b) => a - b));
  const dropped = context.diagnostics.summary().diagnostics.reduce((sum, { count }) => sum + count, 0);
  return { of: (who) => out.filter((value) => value.who === who), dropped, out };
}

const good = (t) => t;
const jumping = (by, from, to) => (t) => (t >= from && t < to ? t + by : t);
const longestDelay = (values) => Math.max(...values.map(({ delay }) => delay));

const FAULTS = [300, 1e9, 8, 3, 1, -3, -300].flatMap((by) => [
  [`jumps ${by} s for 2 s`, jumping(by, 10, 12)],
  [`jumps ${by} s for 10 s`, jumping(by, 2, 12)],
  [`is ${by} s off in its first stamp`, jumping(by, 0, 0.01)],
]);

describe('a live source whose clock', () => {
  describe.each(FAULTS)('%s', (_, bad) => {
    it.each([
      ['first of two', [bad, good]],
      ['last of three', [good, good, bad]],
      ['shared by most sources', [bad, bad, bad, good]],
    ])('costs the others nothing, and recovers: %s', (__, clocks) => {
      const { of, dropped, out } = play(clocks);
      const others = of(clocks.indexOf(good));
      expect(others).toHaveLength(600);
      expect(longestDelay(others)).toBeLessThan(1);
      expect(of(clocks.indexOf(bad)).filter(({ at }) => at >= 13)).toHaveLength(340);
      expect(out.length + dropped).toBe(600 * clocks.length);
    });
  });

  it('stays 3 s ahead does not take over when the other source has a short gap', () => {
    const { of } = play([
      jumping(3, 5, 99),
      (t) => (t < 10 || t >= 10.4 ? t + Math.floor(t / 10) * 0.3 : undefined),
    ]);
    expect(of(1)).toHaveLength(592);
  });

  it('is shared by all sources recovers from a jump of 2 s', () => {
    const bad = jumping(300, 10, 12);
    expect(play([bad, bad]).out).toHaveLength(1120);
  });

  it('is wrong for one of its athletes keeps the others', () => {
    const { of } = play([jumping(300, 10, 12), good], () => 0);
    expect([of(0).length, of(1).length]).toEqual([560, 600]);
  });

  it.each([
    ['jumps ahead for 2 s', jumping(300, 10, 12), 560],
    ['gives two garbled stamps running', (t) => (t >= 10 && t < 10.1 ? t * 1e9 : t), 598],
    ['starts with a garbled stamp', jumping(1e9, 0, 0.01), 599],
  ])('%s recovers even if it is the only one', (_, bad, count) => {
    const { out } = play([bad]);
    expect(out).toHaveLength(count);
    expect(out.every(({ time, at }) => time === 1000 + at)).toBe(true);
  });

  it.each([300, -300])('is %d s off from the start is outvoted', (by) => {
    const late = (t) => (t >= 2 ? t : undefined);
    const { of } = play([(t) => t + by, by < 0 ? late : good, by < 0 ? late : good]);
    expect(of(1).filter(({ at }) => at >= 3)).toHaveLength(540);
  });
});

describe('a true pause', () => {
  const paused = jumping(600, 10, 99);

  it.each([
    ['all sources carry on', paused],
    ['one source stays silent', (t) => (t < 10 ? t : undefined)],
  ])('after which %s loses nothing, and delays by 5 s', (_, other) => {
    const { of, dropped } = play([paused, other]);
    expect(dropped).toBe(0);
    expect(longestDelay(of(0))).toBeLessThan(5.5);
    expect(longestDelay(of(0).filter(({ at }) => at > 16))).toBeLessThan(0.6);
  });
});
