/** A thread that tracks some of the athletes. */
import { parentPort, workerData } from 'node:worker_threads';
import { AnchorPool } from '../../math/tracking/fusion/anchor-pool.js';
import type { LaneFailure } from '../../operators/parts/route-to-lanes.js';
import { startLanes } from '../../operators/parts/start-lanes.js';
import { createContext } from '../../runtime/run-context.js';
import { athleteTracker } from '../track-poses.js';
import { PosePacker, sampleUnpacker } from './packing.js';
import { RelayedDiagnostics, type Assignment, type Reply, type Request } from './protocol.js';

const { options, athletes } = workerData as Assignment;
const diagnostics = new RelayedDiagnostics();
const pool = new AnchorPool();
const packers = athletes.map(() => new PosePacker());
let ended: { failure?: LaneFailure | undefined; error?: unknown } = {};

const lanes = startLanes(
  athletes,
  (athlete) => athleteTracker(options, athlete, pool),
  createContext({ diagnostics }),
  {
    next: (lane, pose) => packers[lane]?.add(diagnostics.tick, pose),
    error: (error) => (ended = { error }),
    complete: (failure) => (ended = { ...ended, failure }),
  },
);

const play = sampleUnpacker(athletes, {
  send: lanes.send,
  tick(time) {
    lanes.tick(time);
    diagnostics.tick++;
  },
});

parentPort?.on('message', (request: Request) => {
  if (request.type === 'samples') play(request.batch);
  else if (request.type === 'complete') {
    pool.settle(request.evidence);
    lanes.complete();
  }
  if ('error' in ended) throw ended.error;

  const reply: Reply = {
    poses: packers.map((packer) => packer.take()),
    reports: diagnostics.take(),
    evidence: request.type === 'share' ? pool.evidence() : [],
    failure: ended.failure,
  };
  parentPort?.postMessage(
    reply,
    reply.poses.map(({ buffer }) => buffer),
  );
});
