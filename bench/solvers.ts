import { median } from '../src/math/statistics.js';
import { solvePosition, type SolvePositionOptions, type Solver } from '../src/math/trilateration/index.js';
import { Random } from '../src/math/random.js';
import { larssonByEigensolver } from './reference/larsson-eigen.js';

/** Microseconds per fix for each solver and for Larsson through the eigensolver, and the ratio of the Larssons. */
export type SolverTimes = Record<Solver | 'eigensolver' | 'larssonSpeedUp', number>;

const ANCHORS = [
  { x: -2, y: -2, z: 2.5 },
  { x: 30, y: -2, z: 2.5 },
  { x: 30, y: 17, z: 2.5 },
  { x: -2, y: 17, z: 2.5 },
];
const HEIGHT = 0.7;

/** Fixes timed at once: so few that a busy machine seldom interrupts them, which the median then ignores. */
const BATCH = 100;
const BATCHES = 600;

function noisyRounds(random: Random): SolvePositionOptions[] {
  return Array.from({ length: BATCH }, () => {
    const [x, y] = [random.uniform(0, 28), random.uniform(0, 15)];
    const ranges = ANCHORS.map((anchor) => ({
      anchor,
      range: random.normal(Math.hypot(anchor.x - x, anchor.y - y, anchor.z - HEIGHT), 0.1),
    }));
    return { ranges, height: HEIGHT };
  });
}

/** Times 2-D fixes from four anchors round a court. The contenders take turns, so load slows them alike. */
export function timeSolvers(): SolverTimes {
  const random = new Random(1);
  const through = (solver: Solver) => (round: SolvePositionOptions) =>
    solvePosition({ ranges: round.ranges, height: round.height, solver });
  const contenders = [through('larsson'), through('murphy'), through('faber'), larssonByEigensolver];
  const times = contenders.map((): number[] => []);
  const answers: unknown[] = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    const rounds = noisyRounds(random);
    contenders.forEach((solve, k) => {
      const start = performance.now();
      // Keeping an answer stops the compiler from leaving out the work.
      for (const round of rounds) answers[k] = solve(round);
      times[k]!.push(((performance.now() - start) * 1000) / BATCH);
    });
  }
  const [larsson, murphy, faber, eigensolver] = times.map(median) as [number, number, number, number];
  return { larsson, murphy, faber, eigensolver, larssonSpeedUp: eigensolver / larsson };
}
