import { AnchorPool } from '../../math/tracking/fusion/anchor-pool.js';
import type { Pose } from '../../model/pose.js';
import type { Lanes, LanesOutput } from '../../operators/parts/route-to-lanes.js';
import { startLanes } from '../../operators/parts/start-lanes.js';
import type { RunContext } from '../../runtime/run-context.js';
import { athleteTracker, type TrackOptions } from '../track-poses.js';
import { PosePacker, unpackPoses } from './packing.js';

/** The tracker's lanes on this thread, for poses that all wait until the end. Packed, they take a quarter of the memory. */
export function packedLanes(options: TrackOptions, output: LanesOutput<Pose>, context: RunContext): Lanes {
  const { athletes } = options.setup;
  const pool = new AnchorPool();
  const packers = athletes.map(() => new PosePacker());
  const lanes = startLanes(athletes, (athlete) => athleteTracker(options, athlete, pool), context, {
    next: (lane, pose) => packers[lane]?.add(0, pose),
    error: output.error,
    complete(failure) {
      const packed = packers.map((packer) => packer.take());
      output.complete(unpackPoses(packed, athletes), failure);
    },
  });
  return {
    ...lanes,
    complete() {
      pool.settle(pool.evidence());
      lanes.complete();
    },
  };
}
