import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { HealthCheck } from '../../../src/sinks/live/health.js';

/** The first sentences of the troubles, when each tag has learnt this of anchor A3. */
function judged(...tags) {
  const diagnostics = new Diagnostics();
  tags.forEach((learnt, i) => {
    const anchors = [{ anchor: 'A3', ranges: 500, bias: 0.1, blocked: 0.2, ...learnt }];
    diagnostics.learn({ athlete: String(i), anchors });
  });
  return new HealthCheck().troubles(diagnostics.summary()).map(({ message }) => message.split('. ')[0]);
}

describe('HealthCheck', () => {
  it('names an anchor that is mostly blocked, or reads long or short', () => {
    expect(judged({ blocked: 0.7 }, { blocked: 0.9 })).toEqual(['Anchor A3 is blocked 80 % of the time']);
    expect(judged({ bias: 0.62 })).toEqual(['Anchor A3 reads 0.62 m long']);
    expect(judged({ bias: -0.5 })).toEqual(['Anchor A3 reads 0.50 m short']);
  });

  it('does not blame an anchor for ordinary errors, for one tag among many, or on a few ranges', () => {
    expect(judged({})).toEqual([]);
    expect(judged({ bias: 0.8, blocked: 0.9 }, {}, {})).toEqual([]);
    expect(judged({ bias: 2, ranges: 10 })).toEqual([]);
  });

  it('blames only the anchor that stands out when all read long', () => {
    const diagnostics = new Diagnostics();
    const anchors = [2.5, 2.7, 3.6, 2.6].map((bias, i) => ({
      anchor: `A${i}`,
      ranges: 500,
      bias,
      blocked: 0,
    }));
    diagnostics.learn({ athlete: '4', anchors });
    expect(new HealthCheck().troubles(diagnostics.summary())).toMatchObject([{ anchor: 'A2' }]);
  });

  it('does not blame the first anchor that has been heard enough for a bias that all share', () => {
    const diagnostics = new Diagnostics();
    const anchors = [101, 98, 95].map((ranges, i) => ({ anchor: `A${i}`, ranges, bias: 1.7, blocked: 0 }));
    diagnostics.learn({ athlete: '4', anchors });
    expect(new HealthCheck().troubles(diagnostics.summary())).toEqual([]);
  });

  it('does not blame the far anchors for a scale error that all ranges have', () => {
    const diagnostics = new Diagnostics();
    const anchors = [20, 30, 35, 55].map((distance, i) => ({
      anchor: `A${i}`,
      ranges: 500,
      bias: 0.07 * distance,
      blocked: 0,
    }));
    diagnostics.learn({ athlete: '4', anchors, rangeScale: 1.07 });
    expect(new HealthCheck().troubles(diagnostics.summary())).toEqual([]);
  });

  it('tells of many late samples until ten quiet seconds have passed, and not of a trickle', () => {
    const [diagnostics, check] = [new Diagnostics(), new HealthCheck()];
    const late = { code: 'late-sample', athlete: '4', message: 'A sample came too late.' };
    const second = (count) => {
      diagnostics.drop(late, count);
      return check.troubles(diagnostics.summary());
    };
    expect(Array.from({ length: 100 }, () => second(2)).flat()).toEqual([]);
    expect(second(60)).toEqual([
      { ...late, message: 'Many samples are being left out. A sample came too late.' },
    ]);
    expect(Array.from({ length: 11 }, () => second(0).length).join('')).toBe('11111111100');
  });
});
