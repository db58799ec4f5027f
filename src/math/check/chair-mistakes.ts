/** The mistakes that make wheel data disagree with the ranges or with each other. */
import type { SampleCorrection } from '../../model/corrections.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { tagOf, type Athlete } from '../../model/setup.js';
import { roundTo, toDegrees } from '../../model/units.js';
import { hubSpacing } from '../chair.js';
import type { Likelihood } from './likelihood.js';
import { PENALTY, changing, correcting, type Explanation, type Mistake } from './mistake.js';

/** The errors that skids, soft tyres and the tracker's own calibration cover: two shares, metres and seconds. */
const TOLERANCE = { radius: 0.15, trackWidth: 0.12, tag: 0.15, delay: 0.35 };
/** Metres from the centre line at which a tag can be, and seconds of delay that one window can show. */
const FARTHEST = { tag: 0.5, delay: 1.5 };
/** Stretches of clear motion that the quick test needs to clear a chair. Slow driving gives few. */
const CLEARING = 10;
/** The most athletes whose gyros are tried on each other's chairs. The worst fits go first. */
const MAX_SUSPECTS = 12;

/** An athlete who has wheel data, as the explanation so far has it. */
interface Suspect {
  readonly index: number;
  readonly athlete: Athlete;
  readonly sensors: readonly GyroSensor[];
  readonly hasOdometry: boolean;
}

const idsOf = (group: readonly Suspect[]): string[] => group.map(({ athlete }) => athlete.id);

/** The mistakes that need no fitted number. A group of athletes may all have the same one. */
function* plainMistakes(group: readonly Suspect[], everyone: number): Generator<Mistake> {
  function among(
    has: (suspect: Suspect) => unknown,
    make: (athletes: string[]) => Omit<Mistake, 'athletes' | 'penalty'>,
  ): Mistake[] {
    const athletes = idsOf(group.filter(has));
    // A group in which only one can have the mistake would repeat that athlete's own.
    return athletes.length >= Math.min(2, group.length)
      ? [{ athletes, penalty: PENALTY.plain, ...make(athletes) }]
      : [];
  }
  const each = (athletes: string[], ...corrections: SampleCorrection[]): Mistake['apply'] =>
    correcting(
      ...(athletes.length === everyone
        ? corrections
        : athletes.flatMap((athlete) =>
            corrections.map(({ stream, ...rest }) => ({ stream, athlete, ...rest })),
          )),
    );
  const present = GYRO_SENSORS.filter((sensor) => group.some(({ sensors }) => sensors.includes(sensor)));
  const wheels = present.filter((sensor) => sensor !== 'frame');
  const subsets = [...present.map((sensor) => [sensor]), ...(wheels.length === 2 ? [wheels] : [])];

  for (const factor of [-1, roundTo(toDegrees(1), 6)]) {
    const kindOf = (isFrame: boolean): Mistake['kind'] =>
      factor > 0 ? 'rate-unit' : isFrame ? 'frame-reversed' : 'wheel-reversed';
    for (const sensors of subsets) {
      yield* among(
        (suspect) => sensors.some((sensor) => suspect.sensors.includes(sensor)),
        (ids) => ({
          kind: kindOf(sensors[0] === 'frame'),
          sensors,
          value: factor,
          apply: each(ids, ...sensors.map((sensor) => ({ stream: 'gyros' as const, sensor, factor }))),
        }),
      );
    }
    if (factor > 0 && wheels.length > 0 && wheels.length < present.length)
      yield* among(
        ({ sensors }) => sensors.length > 0,
        (ids) => ({
          kind: 'rate-unit',
          sensors: present,
          value: factor,
          apply: each(ids, { stream: 'gyros', factor }),
        }),
      );
    yield* among(
      ({ hasOdometry }) => hasOdometry,
      (ids) => ({ kind: kindOf(true), value: factor, apply: each(ids, { stream: 'odometry', factor }) }),
    );
  }
  const hasWheel = ({ sensors }: Suspect): boolean => sensors.some((sensor) => sensor !== 'frame');
  yield* among(hasWheel, (ids) => ({
    kind: 'sides-swapped',
    sensors: wheels,
    apply: each(ids, { stream: 'gyros', swapSides: true }),
  }));
  yield* among(hasWheel, (ids) => ({
    kind: 'wheel-radius',
    apply: changing(ids, ({ chair, ...rest }) => ({
      ...rest,
      chair: chair && { ...chair, wheelRadius: chair.wheelRadius / 2 },
    })),
  }));
  for (const side of [1, -1]) {
    yield* among(
      ({ athlete }) => side * tagOf(athlete).x >= TOLERANCE.tag / 2,
      (ids) => ({
        kind: 'tag-offset',
        axis: 'x',
        given: side,
        apply: changing(ids, (one) => ({ ...one, tag: { ...tagOf(one), x: -tagOf(one).x } })),
      }),
    );
  }
}

function* swaps(a: Suspect, b: Suspect): Generator<Mistake> {
  if (!a.athlete.chair !== !b.athlete.chair) return;
  const pair = { athlete: a.athlete.id, swapWith: b.athlete.id };
  const about = { kind: 'athletes-swapped', athletes: idsOf([a, b]), penalty: PENALTY.plain } as const;
  if (a.hasOdometry || b.hasOdometry) yield { ...about, apply: correcting({ stream: 'odometry', ...pair }) };
  const present = GYRO_SENSORS.filter((sensor) => a.sensors.includes(sensor) || b.sensors.includes(sensor));
  if (present.length > 0)
    yield { ...about, sensors: present, apply: correcting({ stream: 'gyros', ...pair }) };
  const shared = a.sensors.filter((sensor) => b.sensors.includes(sensor));
  const parts = [...shared.map((sensor) => [sensor]), ...(shared.length === 3 ? [shared.slice(1)] : [])];
  for (const sensors of present.length > 1 ? parts : [])
    yield {
      ...about,
      sensors,
      apply: correcting(...sensors.map((sensor) => ({ stream: 'gyros' as const, ...pair, sensor }))),
    };
}

/** A number of the set-up that may be wrong: its value, the error that does not count, and its possible values. */
interface Dimension extends Pick<Mistake, 'kind' | 'axis'> {
  readonly given: number;
  readonly tolerance: number;
  readonly range: readonly [low: number, high: number];
  readonly set: (value: number) => Mistake['apply'];
}

function* dimensions(
  { athlete, sensors, hasOdometry }: Suspect,
  { hypothesis }: Explanation,
): Generator<Dimension> {
  const { id, chair } = athlete;
  yield {
    kind: 'clocks-apart',
    given: hypothesis.delays.get(id) ?? 0,
    tolerance: TOLERANCE.delay,
    range: [-FARTHEST.delay, FARTHEST.delay],
    set: (delay) => (each) => ({ ...each, delays: new Map(each.delays).set(id, delay) }),
  };
  if (sensors.length < 2 && !hasOdometry) return;
  yield {
    kind: 'tag-offset',
    axis: 'y',
    given: tagOf(athlete).y,
    tolerance: TOLERANCE.tag,
    range: [-FARTHEST.tag, FARTHEST.tag],
    set: (y) => changing([id], (each) => ({ ...each, tag: { ...tagOf(each), y } })),
  };
  if (!chair || hasOdometry) return;
  const { wheelRadius, trackWidth } = chair;
  yield {
    kind: 'wheel-radius',
    given: wheelRadius,
    tolerance: TOLERANCE.radius * wheelRadius,
    range: [wheelRadius / 3, Math.min(1, 3 * wheelRadius)],
    set: (value) =>
      changing([id], (each) => ({ ...each, chair: { ...chair, ...each.chair, wheelRadius: value } })),
  };
  yield {
    kind: 'track-width',
    given: trackWidth,
    // With one wheel, a wrong width moves the tracked point sideways by half as much, as a wrong tag offset does.
    tolerance:
      sensors.length === 2 && sensors[0] === 'frame' ? 2 * TOLERANCE.tag : TOLERANCE.trackWidth * trackWidth,
    range: [trackWidth - hubSpacing(chair) + wheelRadius / 2, Math.min(3, Math.max(1.5, 2 * trackWidth))],
    set: (value) =>
      changing([id], (each) => ({ ...each, chair: { ...chair, ...each.chair, trackWidth: value } })),
  };
}

/** The minimum between two bounds, by golden-section search. */
function minimum(cost: (value: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let inner = low + golden * (high - low);
  let least = cost(inner);
  while (Math.abs(high - low) > 0.004) {
    const next = high + golden * (low - high);
    const value = cost(next);
    if (value < least) [high, inner, least] = [inner, next, value];
    else [low, high] = [high, next];
  }
  return inner;
}

function fitted(
  likelihood: Likelihood,
  parent: Explanation,
  { index, athlete }: Suspect,
  dimension: Dimension,
): Mistake | undefined {
  const {
    set,
    range: [low, high],
    tolerance,
    ...about
  } = dimension;
  const cost = (value: number): number =>
    likelihood.chair(set(value)(parent.hypothesis), parent.layout, index).cost;
  const edge = [about.given - tolerance, about.given + tolerance].find(
    (value) => cost(value) < parent.chairs[index]!.cost,
  );
  if (edge === undefined) return undefined;
  const best =
    edge < about.given
      ? minimum(cost, low, Math.min(high, about.given))
      : minimum(cost, Math.max(low, about.given), high);
  const isHalf = about.kind === 'wheel-radius' && Math.abs((2 * best) / about.given - 1) < TOLERANCE.radius;
  // A fit that ends at a bound is imitating another mistake.
  if (isHalf || Math.abs(best - about.given) < tolerance || Math.min(best - low, high - best) < 0.01)
    return undefined;
  const value = roundTo(best, about.kind === 'wheel-radius' ? 3 : 2);
  return { ...about, athletes: [athlete.id], value, penalty: PENALTY.fitted, apply: set(value) };
}

/** What else could be wrong with the chairs. It yields after each fit, with undefined if that gave nothing. */
export function* chairMistakes(likelihood: Likelihood, parent: Explanation): Generator<Mistake | undefined> {
  const { hypothesis, chairs } = parent;
  const all = hypothesis.setup.athletes.map((athlete, index): Suspect => {
    const sensors = GYRO_SENSORS.filter((place) => {
      const { owner, sensor = place } = likelihood.origin(hypothesis, index, place);
      return likelihood.kit(owner)[sensor];
    });
    return {
      index,
      athlete,
      sensors,
      hasOdometry: likelihood.kit(likelihood.origin(hypothesis, index).owner).speed !== undefined,
    };
  });
  const doubtOf = ({ index }: Suspect): number => chairs[index]!.doubt;
  const inUse = all.filter(({ index }) => likelihood.kit(index).windows.length > 0);
  const suspects = inUse.filter((suspect) => doubtOf(suspect) > 0);
  const uncleared = inUse.filter((each) => doubtOf(each) > 0 || chairs[each.index]!.shares.length < CLEARING);
  if (uncleared.length === 0) return;

  const apply: Mistake['apply'] = (each) => ({ ...each, mirrored: !each.mirrored });
  yield { kind: 'layout-mirrored', athletes: [], penalty: PENALTY.plain, apply };
  if (suspects.length >= Math.max(2, inUse.length / 3)) yield* plainMistakes(inUse, all.length);
  for (const each of uncleared) yield* plainMistakes([each], Infinity);
  for (const suspect of suspects) {
    const own = parent.mistakes.filter(({ athletes }) => athletes.includes(suspect.athlete.id));
    for (const dimension of dimensions(suspect, parent)) {
      const isCorrected = own.some(({ kind, axis }) => kind === dimension.kind && axis === dimension.axis);
      if (!isCorrected) yield fitted(likelihood, parent, suspect, dimension);
    }
  }
  const worst = suspects.toSorted((a, b) => doubtOf(b) - doubtOf(a)).slice(0, MAX_SUSPECTS);
  for (const a of worst) for (const b of worst) if (a.index < b.index) yield* swaps(a, b);
}
