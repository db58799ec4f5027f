/** The mistakes that make ranges disagree with each other. */
import { tagOf, type Anchor } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import { median } from '../statistics.js';
import type { LayoutFit } from './layout-fit.js';
import type { Hypothesis, Likelihood } from './likelihood.js';
import { PENALTY, changing, correcting, type Explanation, type Mistake } from './mistake.js';

const FOOT = 0.3048;
/** What makes metres of ranges that are in feet, inches, cm or mm, or that were read as cm or mm and are not. */
const RANGE_FACTORS = [FOOT, 0.0254, 0.1, 0.01, 0.001, 10, 100, 1000];
/** Metres that blocked paths can feign: in an anchor's place on the floor, in its height, and in its ranges. */
const TOLERANCE = { across: 0.6, height: 1, bias: 1.2 };
/** Standard deviations within which a likelier value replaces a fitted one, such as the other anchors' height. */
const NEAR = 3;
/** A coordinate that is this many metres or fewer from being whole metres off has one wrong digit. */
const WRONG_DIGIT = 0.35;
/** Where else a wide search starts the fit of a coordinate: shares of the way from the least of all to the greatest. */
const STARTS = [-0.5, 0, 0.5, 1, 1.5];
/** Metres above the tags at which the fit of an anchor's height stops. A level range has no slope in the height. */
const ABOVE = 0.3;
/** Metres above the floor at which an anchor, and a tag on a chair, can be. */
const HIGHEST = { anchor: 20, tag: 2 };
/** The most anchors that are suspected, since each pair of them costs a fit. The most heard go first. */
const MAX_SUSPECTS = 16;

const movingAnchors =
  (move: (anchor: Anchor, all: readonly Anchor[]) => Anchor): Mistake['apply'] =>
  ({ setup, ...rest }) => ({
    ...rest,
    setup: { ...setup, anchors: setup.anchors.map((each) => move(each, setup.anchors)) },
  });

function swap(a: string, b: string): Mistake {
  const apply = movingAnchors((anchor, all) => {
    const { x, y, z } =
      all.find(({ id }) => id === (anchor.id === a ? b : anchor.id === b ? a : undefined)) ?? anchor;
    return { ...anchor, x, y, z };
  });
  return { kind: 'anchors-swapped', athletes: [], anchors: [a, b], penalty: PENALTY.plain, apply };
}

/** Some firmware repeats the range before. That anchor then seems to stand where another one does. */
function copy({ rounds }: Likelihood, anchors: readonly Anchor[], a: number, b: number): Mistake | undefined {
  const apart = rounds.flatMap(({ anchors: heard, ranges }) =>
    heard.includes(a) && heard.includes(b)
      ? [Math.abs(ranges[heard.indexOf(a)]! - ranges[heard.indexOf(b)]!)]
      : [],
  );
  if (!(median(apart) < TOLERANCE.across / 2)) return undefined;
  const [{ id }, original] = [anchors[a]!, anchors[b]!];
  const apply = movingAnchors((each) => (each.id === id ? { ...original, id } : each));
  return { kind: 'anchor-copies', athletes: [], anchors: [id, original.id], penalty: PENALTY.plain, apply };
}

function* units(): Generator<Mistake> {
  const shared = { athletes: [], penalty: PENALTY.plain };
  for (const factor of RANGE_FACTORS)
    yield { ...shared, kind: 'range-unit', value: factor, apply: correcting({ stream: 'ranges', factor }) };
  const inMetres = (feet: number): number => roundTo(feet * FOOT, 3);
  const apply = movingAnchors((anchor) => ({
    ...anchor,
    x: inMetres(anchor.x),
    y: inMetres(anchor.y),
    z: inMetres(anchor.z),
  }));
  yield { ...shared, kind: 'anchor-unit', apply };
}

/** A fitted value, or a likelier one near it, with a standard deviation that covers the difference. */
function rounded(
  fitted: number,
  sd: number,
  likely: number,
  farthest = Infinity,
): { value: number; sd: number } {
  const off = Math.abs(fitted - likely);
  return off < Math.min(NEAR * sd, farthest)
    ? { value: roundTo(likely, 6), sd: Math.hypot(sd, off) }
    : { value: roundTo(fitted, 2), sd };
}

function* coordinates(
  likelihood: Likelihood,
  { hypothesis, mistakes }: Explanation,
  anchor: number,
  starts: readonly number[],
): Generator<Mistake | undefined> {
  const { anchors } = hypothesis.setup;
  const { id, ...place } = anchors[anchor]!;
  for (const axis of ['x', 'y'] as const) {
    const others = anchors.map((each) => each[axis] - place[axis]);
    const [low, high] = [Math.min(...others), Math.max(...others)];
    let fit: LayoutFit | undefined;
    for (const start of new Set([0, ...starts.map((share) => low + share * (high - low))])) {
      const next = likelihood.layout(hypothesis, { field: axis, anchor, start });
      if (next.cost < (fit?.cost ?? Infinity)) fit = next;
      yield;
    }
    // A coordinate that was corrected before another mistake was is fitted anew.
    const given =
      mistakes.find((each) => each.axis === axis && each.anchors?.[0] === id)?.given ?? place[axis];
    const error = place[axis] + (fit?.change ?? NaN) - given;
    if (!fit || Math.abs(error) <= TOLERANCE.across) continue;
    const { value, sd } = rounded(given + error, fit.sd, given + Math.round(error), WRONG_DIGIT);
    const moved = { ...place, [axis]: value };
    if (
      anchors.some(
        ({ x, y, z }, i) =>
          i !== anchor && Math.hypot(x - moved.x, y - moved.y, z - moved.z) < TOLERANCE.across,
      )
    )
      continue;
    const apply = movingAnchors((each) => (each.id === id ? { ...each, [axis]: value } : each));
    // Rivals are compared as they were fitted, each with its anchor's bias, and not as they were rounded.
    const rounding = Math.max(0, likelihood.layout(apply(hypothesis)).cost - fit.cost);
    const penalty = PENALTY.fitted - Math.min(rounding, PENALTY.plain);
    yield { kind: 'anchor-coordinate', athletes: [], anchors: [id], axis, given, value, sd, penalty, apply };
  }
}

function bias(likelihood: Likelihood, hypothesis: Hypothesis, anchor: number): Mistake {
  const { id } = hypothesis.setup.anchors[anchor]!;
  const value =
    (hypothesis.biases.get(id) ?? 0) + likelihood.layout(hypothesis, { field: 'bias', anchor }).change;
  return {
    kind: Math.abs(value) > TOLERANCE.bias ? 'anchor-biased' : 'range-bias',
    value,
    athletes: [],
    anchors: [id],
    // Blocked paths make ranges long. Little makes them short.
    penalty: PENALTY.harmless + (value > 0 ? 8 : 24) * value ** 2,
    apply: (each) => ({ ...each, biases: new Map(each.biases).set(id, value) }),
  };
}

/** The height of one anchor or all. They are taken to be above the tags, since a range cannot tell above from below. */
function anchorHeight(likelihood: Likelihood, hypothesis: Hypothesis, anchor?: number): Mistake | undefined {
  const { anchors, athletes } = hypothesis.setup;
  const own = anchors.filter((_, i) => (anchor ?? i) === i);
  const given = median(own.map(({ z }) => z));
  const level = median(athletes.map((athlete) => tagOf(athlete).z));
  const { change, sd } = likelihood.layout(hypothesis, {
    field: 'z',
    anchor,
    bounds: [level + ABOVE - given, HIGHEST.anchor - given],
  });
  const fit = rounded(
    given + change,
    sd,
    median(anchors.filter((each) => !own.includes(each)).map(({ z }) => z)),
  );
  if (Math.abs(change) <= TOLERANCE.height) return undefined;
  const ids = own.map(({ id }) => id);
  const apply = movingAnchors((each) =>
    ids.includes(each.id) ? { ...each, z: roundTo(each.z + fit.value - given, 6) } : each,
  );
  return {
    kind: 'anchor-height',
    athletes: [],
    anchors: ids,
    axis: 'z',
    given,
    ...fit,
    penalty: PENALTY.fitted,
    apply,
  };
}

/** The height of one athlete's tag or all. The fit is of how much higher the anchors seem from there. */
function tagHeight(likelihood: Likelihood, hypothesis: Hypothesis, athlete?: number): Mistake | undefined {
  const { athletes } = hypothesis.setup;
  const own = athletes.filter((_, i) => (athlete ?? i) === i);
  const heightOf = (some: typeof athletes): number => median(some.map((each) => tagOf(each).z));
  const given = heightOf(own);
  const { change, sd } = likelihood.layout(hypothesis, {
    field: 'z',
    athlete,
    bounds: [given - HIGHEST.tag, given],
  });
  const fit = rounded(given - change, sd, heightOf(athletes.filter((each) => !own.includes(each))));
  if (Math.abs(change) <= TOLERANCE.height) return undefined;
  const ids = own.map(({ id }) => id);
  const apply = changing(ids, (each) => ({ ...each, tag: { ...tagOf(each), z: fit.value } }));
  return { kind: 'tag-height', athletes: ids, axis: 'z', given, ...fit, penalty: PENALTY.fitted, apply };
}

function suspectsOf({ evidence, rounds }: Likelihood): number[] {
  const heard = evidence.setup.anchors.map(() => 0);
  for (const round of rounds) for (const anchor of round.anchors) heard[anchor]!++;
  return [...heard.keys()]
    .filter((anchor) => heard[anchor]! > 0)
    .sort((a, b) => heard[b]! - heard[a]!)
    .slice(0, MAX_SUSPECTS)
    .sort((a, b) => a - b);
}

/** Each suspect swapped with each other anchor, which need not have been heard. */
export function anchorSwaps(likelihood: Likelihood): Mistake[] {
  const suspects = suspectsOf(likelihood);
  const ids = likelihood.evidence.setup.anchors.map(({ id }) => id);
  return ids.flatMap((a, i) =>
    ids.flatMap((b, k) => (i < k && (suspects.includes(i) || suspects.includes(k)) ? swap(a, b) : [])),
  );
}

/** What else could be wrong with the layout. It yields after each fit, with undefined if that gave nothing. */
export function* layoutMistakes(
  likelihood: Likelihood,
  parent: Explanation,
  reach: 'near' | 'wide',
): Generator<Mistake | undefined> {
  const { hypothesis, mistakes } = parent;
  const { anchors } = hypothesis.setup;
  const suspects = suspectsOf(likelihood);
  // Shrinking both the ranges and the layout would shrink any misfit.
  if (!mistakes.some(({ kind }) => kind === 'range-unit' || kind === 'anchor-unit')) yield* units();
  yield* anchorSwaps(likelihood);
  for (const a of suspects) {
    for (const b of suspects) if (a !== b) yield copy(likelihood, anchors, a, b);
    yield* coordinates(likelihood, parent, a, reach === 'wide' ? STARTS : []);
    yield anchorHeight(likelihood, hypothesis, a);
    yield bias(likelihood, hypothesis, a);
  }
  yield anchorHeight(likelihood, hypothesis);
  yield tagHeight(likelihood, hypothesis);
  const tags = new Set(likelihood.rounds.map(({ athlete }) => athlete));
  for (const athlete of tags.size > 1 ? tags : []) yield tagHeight(likelihood, hypothesis, athlete);
}
