import { describe, expect, it } from 'vitest';
import { SuperframeCounter } from '../../../src/sources/dwm1001/superframe-counter.js';

/** Whether each of 40 messages, whose count rises by one, is timed by the counter. */
function trusted(arrivalOf) {
  const counter = new SuperframeCounter();
  return Array.from({ length: 40 }, (_, i) => counter.timeOf(300 + i, arrivalOf(i)) !== undefined);
}

describe('SuperframeCounter', () => {
  it('is a clock through batches and a backlog', () => {
    expect(trusted((i) => 0.3 * Math.ceil(i / 3))).not.toContain(false);
    expect(trusted((i) => 0.1 * (i > 10 && i < 30 ? 30 : i))).not.toContain(false);
  });

  it('is no clock where it counts messages that come less often than superframes', () => {
    expect(trusted((i) => 0.2 * i).slice(4)).not.toContain(true);
  });

  it('is a clock again once it has kept time for a while', () => {
    const results = trusted((i) => 0.1 * (i + Math.min(i, 20)));
    expect([results[20], results[39]]).toEqual([false, true]);
  });
});
