import { TIME_TOLERANCE } from '../../model/grid.js';

/** A speed in m/s at a moment. */
export interface SpeedAt {
  readonly time: number;
  readonly speed: number;
}

/** The least-squares slope of the speed, in m/s². */
export function accelerationOf(speeds: readonly SpeedAt[]): number {
  const middle = speeds.reduce((sum, { time }) => sum + time - speeds[0]!.time, 0) / speeds.length;
  let [rise, run] = [0, 0];
  for (const { time, speed } of speeds) {
    const offset = time - speeds[0]!.time - middle;
    rise += offset * speed;
    run += offset * offset;
  }
  return rise / run;
}

/** Takes speeds in time order, and gives the slope over the latest `seconds` once it has that many. */
export class RunningSlope {
  #recent: SpeedAt[] = [];

  constructor(private readonly seconds: number) {}

  /** The acceleration, and the middle of the time that it was fitted over. */
  add(next: SpeedAt): { readonly time: number; readonly acceleration: number } | undefined {
    const [recent, least] = [this.#recent, this.seconds - TIME_TOLERANCE];
    recent.push(next);
    while (recent.length > 2 && next.time - recent[1]!.time >= least) recent.shift();
    const span = next.time - recent[0]!.time;
    return span >= least ? { time: next.time - span / 2, acceleration: accelerationOf(recent) } : undefined;
  }

  reset(): void {
    this.#recent = [];
  }
}
