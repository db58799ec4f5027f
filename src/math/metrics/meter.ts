import { Odometer, type Stride } from '../distance/odometer.js';
import type { Pose } from '../../model/pose.js';
import type { Thresholds } from '../../model/thresholds.js';
import type { Effort } from './efforts.js';
import { runDetector, sprintDetector, turnDetector } from './episodes.js';
import { pushDetector } from './pushes.js';
import { startDetector } from './starts.js';
import type { Tally } from './tally.js';

/** Takes one athlete's poses in time order. */
export interface Meter {
  readonly add: (pose: Pose) => void;
  /** Counts what is still under way, after the last pose. */
  readonly flush: () => void;
}

/** Turns poses into strides and efforts, once, for any number of tallies. */
export function createMeter(
  thresholds: Thresholds,
  tallies: readonly Tally[],
  onStride?: (stride: Stride) => void,
): Meter {
  const found = (effort: Effort): void => tallies.forEach((tally) => tally.addEffort(effort));
  const detectors = [
    runDetector(thresholds, found),
    sprintDetector(thresholds, found),
    startDetector(thresholds, found),
    turnDetector(1, thresholds, found),
    turnDetector(-1, thresholds, found),
    pushDetector(thresholds, found),
  ];
  const endEfforts = (): void => detectors.forEach((detector) => detector.flush());
  let before: Stride | undefined;
  const odometer = new Odometer(thresholds, (stride) => {
    if (stride.duration === 0) endEfforts();
    for (const detector of detectors) detector.add(stride);
    if (before) for (const tally of tallies) tally.addStride(stride, before);
    before = stride;
    onStride?.(stride);
  });
  return {
    add: (pose) => odometer.add(pose),
    flush() {
      odometer.flush();
      endEfforts();
    },
  };
}
