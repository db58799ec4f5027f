import { Odometer, type Stride } from '../distance/odometer.js';
import type { Pose } from '../../model/pose.js';
import type { Thresholds } from '../../model/thresholds.js';
import type { Effort } from './efforts.js';
import { runDetector, speedChangeDetector, sprintDetector, turnDetector } from './episodes.js';
import { pushDetector } from './pushes.js';
import { startDetector } from './starts.js';

/** Takes one athlete's poses in time order. */
export interface Meter {
  readonly add: (pose: Pose) => void;
  /** Counts what is still under way, after the last pose. */
  readonly flush: () => void;
}

/** Takes what a meter finds. */
export interface MeterListener {
  /** `before` is the athlete's previous stride, or for the first one that stride itself. */
  addStride(stride: Stride, before: Stride): void;
  addEffort(effort: Effort): void;
}

/** Turns poses into strides and efforts. */
export function createMeter(thresholds: Thresholds, listener: MeterListener): Meter {
  const found = (effort: Effort): void => listener.addEffort(effort);
  const detectors = [
    runDetector(thresholds, found),
    sprintDetector(thresholds, found),
    startDetector(thresholds, found),
    turnDetector(1, thresholds, found),
    turnDetector(-1, thresholds, found),
    speedChangeDetector('acceleration', thresholds, found),
    speedChangeDetector('deceleration', thresholds, found),
    pushDetector(thresholds, found),
  ];
  const endEfforts = (): void => detectors.forEach((detector) => detector.flush());
  let before: Stride | undefined;
  const odometer = new Odometer(thresholds, (stride) => {
    if (stride.duration === 0) endEfforts();
    for (const detector of detectors) detector.add(stride);
    listener.addStride(stride, before ?? stride);
    before = stride;
  });
  return {
    add: (pose) => odometer.add(pose),
    flush() {
      odometer.flush();
      endEfforts();
    },
  };
}
