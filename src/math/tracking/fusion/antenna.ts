import type { Linearisation } from '../../filter/linearisation.js';
import type { Hypothesis } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';
import { VX, VY, YAW } from './state-layout.js';

/**
 * Seconds from the state's time to a UWB stamp. The state is at the end of the step on the inertial sensors' clock, so
 * this holds what the delay has left of the offset between the two clocks.
 */
export function secondsTo(time: number, { mode, filter, layout }: Hypothesis, input: MotionInput): number {
  return time - input.time + (mode === 'chair' ? input.delay - filter.x[layout.yaw + YAW.timeOffset]! : 0);
}

/** Adds the slopes that come of moving the antenna on by so many seconds, for a value with the gradient (x, y). */
export function addTimeSlopes(
  line: Linearisation,
  hypothesis: Hypothesis,
  seconds: number,
  x: number,
  y: number,
): void {
  if (hypothesis.mode === 'chair')
    line.add(hypothesis.layout.yaw + YAW.timeOffset, -x * hypothesis.vx - y * hypothesis.vy);
  else line.add(VX, x * seconds).add(VY, y * seconds);
}
