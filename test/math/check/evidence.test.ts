import { describe, expect, it } from 'vitest';
import { BIN, CHANNEL, EvidenceCollector } from '../../../src/math/check/evidence.js';

const setup = { anchors: [], athletes: [{ id: '4' }] };

function gather(times, rateAt, options = {}) {
  const collector = new EvidenceCollector({ setup, capacity: 10, keep: 'spread', ...options });
  for (const time of times)
    collector.add({ kind: 'gyro', time, athlete: '4', sensor: 'frame', rate: rateAt(time) });
  return collector.evidence().windows;
}

const every = (step, end) => Array.from({ length: end / step }, (_, i) => i * step);

describe('EvidenceCollector', () => {
  it.each([0.013, 0.37])('gives the mean of each bin from samples %d s apart', (step) => {
    const [{ athletes }] = gather(every(step, 5), (time) => 3 * time);
    athletes[0][CHANNEL.frame].forEach((mean, k) => expect(mean).toBeCloseTo(3 * (k + 0.5) * BIN, 9));
  });

  it('leaves a gap unknown, and survives garbled stamps', () => {
    const times = [1e300, 1e300, NaN, ...every(0.02, 5).filter((time) => time < 1.01 || time > 1.99)];
    const [{ athletes }] = gather(times, () => 1);
    expect(
      [...athletes[0][CHANNEL.frame].keys()].filter((k) => Number.isNaN(athletes[0][CHANNEL.frame][k])),
    ).toEqual([5, 6, 7, 8, 9]);
  });

  it('keeps a bounded number of windows, spread over the play and not the rest', () => {
    const rateAt = (time) => (time < 400 ? Math.sin(time) : 0);
    const starts = (keep) => gather(every(0.1, 2000), rateAt, { keep }).map(({ index }) => 4 * index);
    expect(starts('newest')).toEqual([372, 376, 380, 384, 388, 392, 396, 1988, 1992, 1996]);
    const play = starts('spread').filter((start) => start < 400);
    expect(play.length).toBeGreaterThanOrEqual(6);
    expect(Math.max(...[...play.slice(1), 400].map((start, i) => start - play[i]))).toBeLessThan(150);
  });
});
