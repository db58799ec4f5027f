import { describe, expect, it } from 'vitest';
import { matchPulses, pulsesOf } from '../../../src/math/clock/match-pulses.js';
import { TimeSeries } from '../../../src/math/clock/series.js';
import { correctTime } from '../../../src/model/clocks.js';

/** A log of changes, with pulses that last half a second. */
const logged = (starts) =>
  pulsesOf(
    new TimeSeries(
      starts.flatMap((time) => [time, time + 0.5]),
      starts.flatMap(() => [1, 0]),
    ),
  );

describe('pulsesOf', () => {
  it('finds the edges of a sampled signal of any height, but none at a start that is high', () => {
    const times = Array.from({ length: 300 }, (_, i) => i / 100);
    const { edges } = pulsesOf(
      new TimeSeries(
        times,
        times.map((time) => (time < 1 || time >= 2 ? 3300 : 120)),
      ),
    );
    expect(edges).toEqual([
      { time: 1, edge: 'falling' },
      { time: 2, edge: 'rising' },
    ]);
  });

  it('takes each row of a log of changes, or of pulses, as an edge', () => {
    expect(logged([4]).edges).toEqual([
      { time: 4, edge: 'rising' },
      { time: 4.5, edge: 'falling' },
    ]);
    expect(pulsesOf(new TimeSeries([4, 90], [1, 1])).edges.map(({ time }) => time)).toEqual([4, 90]);
  });

  it('keeps pulses that are shorter than a bounce when there are no others', () => {
    expect(pulsesOf(new TimeSeries([0, 4, 4.001], [0, 1, 0])).edges).toHaveLength(2);
  });
});

describe('matchPulses', () => {
  it('finds offset and drift despite a missed and a spurious pulse', () => {
    const own = (time) => 1e9 + time * 1.0002;
    const line = matchPulses(logged([20, 33, 47, 130, 600].map(own)), logged([3, 20, 47, 130, 600]));
    for (const time of [0, 600]) expect(correctTime(own(time), line)).toBeCloseTo(time, 3);
  });

  it('claims no drift from one pulse', () => {
    expect(matchPulses(logged([50]), logged([8]))).toMatchObject({
      offset: expect.closeTo(-42, 6),
      drift: 0,
    });
  });

  it('needs a hint for evenly spaced pulses of which some were missed', () => {
    const [own, reference] = [logged([0, 2, 4, 6]), logged([10, 12, 14, 16, 18, 20])];
    expect(matchPulses(own, reference)).toBeUndefined();
    expect(matchPulses(own, reference, { offset: 12.1, drift: 0, at: 0 }).offset).toBeCloseTo(12, 6);
  });

  it('refuses pulses that have nothing in common', () => {
    expect(matchPulses(logged([0, 7, 19, 50]), logged([0, 11, 37, 95]))).toBeUndefined();
  });
});
