import type { Stride } from '../distance/odometer.js';
import type { Timed } from '../../model/samples.js';

/** Something that an athlete did. `time` is when it began, which decides the period that it counts in. */
export type Effort = Timed &
  (
    | { readonly kind: 'run'; readonly speed: number }
    | {
        readonly kind: 'sprint';
        readonly duration: number;
        readonly distance: number;
        readonly topSpeed: number;
      }
    | { readonly kind: 'acceleration' | 'deceleration' }
    | { readonly kind: 'start'; readonly acceleration: number }
    | {
        readonly kind: 'turn';
        readonly angle: number;
        readonly topRate: number;
        readonly spotRate: number | undefined;
      }
    | { readonly kind: 'push'; readonly cycle: number | undefined }
  );

/** Finds one kind of effort in an athlete's strides. */
export interface Detector {
  readonly add: (stride: Stride) => void;
  /** The strides end, or there is a gap: reports what is under way and forgets it. */
  readonly flush: () => void;
}

/** Takes the efforts that a detector finds. */
export type OnEffort = (effort: Effort) => void;
