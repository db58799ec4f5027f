import { HealthCheck } from './health.js';
import type {
  LiveMessage,
  TotalsMessage,
  Trouble,
  TruthMessage,
  TruthPoint,
} from '../../format/live-messages.js';
import { Odometer } from '../../math/distance/odometer.js';
import { toPoseRecord } from '../../format/pose-record.js';
import type { Pose } from '../../model/pose.js';
import { requirePose } from '../../model/require-pose.js';
import type { Setup } from '../../model/setup.js';
import type { SinkContext } from '../../runtime/sink.js';
import { roundTo, toDegrees } from '../../model/units.js';
import { PoseGroups, type Group } from './pose-groups.js';

function truthMessage(group: Group<TruthPoint>): TruthMessage {
  const points = group.map(({ athlete, x, y, heading }) => ({
    athlete,
    x_m: roundTo(x, 4),
    y_m: roundTo(y, 4),
    heading_deg: heading === undefined ? null : roundTo(toDegrees(heading), 2),
  }));
  return { type: 'truth', time_s: roundTo(group[0].time, 6), points };
}

/** Makes the stream's messages from poses and from the run's diagnostics. */
export class LiveFeed {
  readonly #context: SinkContext;
  readonly #send: (message: LiveMessage) => void;
  readonly #poses: PoseGroups<Pose>;
  readonly #truth: PoseGroups<TruthPoint>;
  readonly #health = new HealthCheck();
  readonly #odometers = { live: new Map<string, Odometer>(), smoothed: new Map<string, Odometer>() };

  constructor({ athletes }: Setup, context: SinkContext, send: (message: LiveMessage) => void) {
    this.#context = context;
    this.#send = send;
    const shared = { athletes: athletes.length, onError: context.fail };
    this.#truth = new PoseGroups({ ...shared, onGroup: (group) => send(truthMessage(group)) });
    this.#poses = new PoseGroups({
      ...shared,
      onGroup: (group) => {
        const { stage, time } = group[0];
        send({ type: 'poses', stage, time_s: roundTo(time, 6), poses: group.map(toPoseRecord) });
        for (const pose of group) this.#count(pose);
      },
    });
  }

  write(value: Pose | TruthPoint): void {
    if (value.stage === 'truth') this.#truth.add(value);
    else {
      requirePose(value);
      this.#poses.add(value);
    }
  }

  /** Sends health and totals. Call it once a second. */
  report(otherTroubles: readonly Trouble[] = []): void {
    const summary = this.#context.diagnostics.summary();
    const troubles = this.#health.troubles({ ...summary, troubles: [...otherTroubles, ...summary.troubles] });
    this.#send({ type: 'health', troubles });
    this.#send(this.#totals());
  }

  /** Sends what is left, and the final totals. */
  finish(): void {
    this.#truth.flush();
    this.#poses.flush();
    for (const stage of Object.values(this.#odometers))
      for (const odometer of stage.values()) odometer.flush();
    this.report();
  }

  /** Smoothed poses give the better figures, so live ones count only while there are no others. */
  #count(pose: Pose): void {
    const { live, smoothed } = this.#odometers;
    if (pose.stage === 'smoothed') live.delete(pose.athlete);
    else if (smoothed.has(pose.athlete)) return;
    const odometers = this.#odometers[pose.stage];
    if (!odometers.has(pose.athlete)) odometers.set(pose.athlete, new Odometer());
    odometers.get(pose.athlete)?.add(pose);
  }

  #totals(): TotalsMessage {
    const athletes = [...this.#odometers.live, ...this.#odometers.smoothed].map(([id, odometer]) => ({
      id,
      distance_m: roundTo(odometer.distance, 1),
      max_speed_m_s: roundTo(odometer.topSpeed, 2),
    }));
    return { type: 'totals', athletes };
  }
}
