/** A runner in a sports hall. There is no truth, so the track is judged by what a runner can do. */
import { describe, expect, it } from 'vitest';
import { trialOf } from '../support/accuracy.js';
import { describeWith } from '../support/needs.js';
import { track } from '../support/scenarios.js';

describeWith(['data'], 'the default tracker', () => {
  describe.each(['hall-clear', 'hall-blocked'])('in %s', (name) => {
    it.each([0, 1, Infinity])(
      'keeps the runner within 2 m of the hall and under 9 m/s at lag %f',
      async (lag) => {
        const { setup, samples } = await trialOf(name);
        const poses = track(samples, { setup, lag });
        expect(poses.length).toBeGreaterThan(900);
        for (const { x, y, speed, heading } of poses) {
          expect(Math.max(-x, x - 20, -y, y - 40)).toBeLessThan(2);
          expect(speed).toBeLessThan(9);
          expect(heading).toBeUndefined();
        }
        const steps = poses
          .slice(1)
          .map(
            (pose, i) => Math.hypot(pose.x - poses[i].x, pose.y - poses[i].y) / (pose.time - poses[i].time),
          );
        // A filter's corrections are jumps, so only smoothed tracks are judged by their steps, once settled.
        if (lag > 0) expect(Math.max(...steps.slice(lag === Infinity ? 0 : 5 * 20))).toBeLessThan(9);
      },
    );
  });

  it('leaves the hole in hall-clear', async () => {
    const { setup, samples } = await trialOf('hall-clear');
    const longestStep = (values) => Math.max(...values.slice(1).map(({ time }, i) => time - values[i].time));
    expect(longestStep(samples)).toBeGreaterThan(39);
    expect(longestStep(track(samples, { setup }))).toBeGreaterThan(longestStep(samples) - 1.1);
  });
});
