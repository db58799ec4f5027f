import type { Pose, TrackPoint } from './pose.js';

/** A point of a track, with as much of a pose as is known of it. */
export type EstimatedPoint = TrackPoint & Partial<Pick<Pose, 'speed' | 'sdX' | 'sdY' | 'status'>>;
