/** The mistakes that make ranges disagree with each other. */
import { tagOf, type Anchor } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import type { Hypothesis, Likelihood } from './likelihood.js';
import { PENALTY, changing, correcting, type Mistake } from './mistake.js';

const FOOT = 0.3048;
/** What makes metres of ranges that are in feet, inches, cm or mm, or that were read as cm or mm and are not. */
const RANGE_FACTORS = [FOOT, 0.0254, 0.1, 0.01, 0.001, 10, 100, 1000];
/** Metres of error that biases and blocked paths can feign, across the floor and in height. */
const TOLERANCE = { x: 0.6, y: 0.6, z: 1 };
/** A coordinate that is this near to whole metres off, in standard deviations and in metres, has a wrong digit. */
const WHOLE_METRES = { sd: 3, metres: 0.35 };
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

function* anchorMistakes(
  likelihood: Likelihood,
  hypothesis: Hypothesis,
  anchor: number,
): Generator<Mistake | undefined> {
  const { id, ...place } = hypothesis.setup.anchors[anchor]!;
  const about = { athletes: [], anchors: [id] };
  for (const axis of ['x', 'y', 'z'] as const) {
    const { change, sd } = likelihood.layout(hypothesis, { field: axis, anchor });
    const isDigit =
      Math.abs(change - Math.round(change)) < Math.min(WHOLE_METRES.sd * sd, WHOLE_METRES.metres);
    const value = roundTo(place[axis] + roundTo(change, isDigit ? 0 : 2), 6);
    const isPossible = axis !== 'z' || (value >= 0 && value <= HIGHEST.anchor);
    yield Math.abs(change) > TOLERANCE[axis] && isPossible
      ? {
          ...about,
          kind: axis === 'z' ? 'anchor-height' : 'anchor-coordinate',
          axis,
          given: place[axis],
          value,
          sd,
          penalty: PENALTY.fitted,
          apply: movingAnchors((each) => (each.id === id ? { ...each, [axis]: value } : each)),
        }
      : undefined;
  }
  const { change } = likelihood.layout(hypothesis, { field: 'bias', anchor });
  const bias = (hypothesis.biases.get(id) ?? 0) + change;
  yield {
    ...about,
    kind: 'range-bias',
    // Blocked paths make ranges long. Little makes them short.
    penalty: PENALTY.harmless + (bias > 0 ? 5 : -15) * bias,
    apply: (each) => ({ ...each, biases: new Map(each.biases).set(id, bias) }),
  };
}

/** Ranges show only how far the anchors are above a tag, so either height may be the wrong one. */
function* heights(likelihood: Likelihood, hypothesis: Hypothesis): Generator<Mistake | undefined> {
  const { anchors, athletes } = hypothesis.setup;
  const lowering = (ids: string[], change: number): Mistake | undefined => {
    const heightOf = (athlete: (typeof athletes)[number]): number => roundTo(tagOf(athlete).z - change, 2);
    const own = athletes.filter(({ id }) => ids.includes(id));
    if (
      Math.abs(change) <= TOLERANCE.z ||
      own.some((each) => heightOf(each) < 0 || heightOf(each) > HIGHEST.tag)
    )
      return undefined;
    const apply = changing(ids, (each) => ({ ...each, tag: { ...tagOf(each), z: heightOf(each) } }));
    return {
      kind: 'tag-height',
      athletes: ids,
      given: tagOf(own[0]!).z,
      value: heightOf(own[0]!),
      penalty: PENALTY.fitted,
      apply,
    };
  };
  const heard = [...new Set(likelihood.rounds.map(({ athlete }) => athlete))].sort((a, b) => a - b);
  for (const athlete of heard.length > 1 ? heard : [])
    yield lowering([athletes[athlete]!.id], likelihood.layout(hypothesis, { field: 'z', athlete }).change);
  const change = roundTo(likelihood.layout(hypothesis, { field: 'z' }).change, 2);
  yield lowering(
    heard.map((athlete) => athletes[athlete]!.id),
    change,
  );
  if (
    Math.abs(change) <= TOLERANCE.z ||
    anchors.some(({ z }) => z + change < 0 || z + change > HIGHEST.anchor)
  )
    return;
  yield {
    kind: 'anchor-height',
    athletes: [],
    anchors: anchors.map(({ id }) => id),
    axis: 'z',
    given: anchors[0]!.z,
    value: roundTo(anchors[0]!.z + change, 2),
    penalty: PENALTY.fitted,
    apply: movingAnchors((each) => ({ ...each, z: roundTo(each.z + change, 6) })),
  };
}

/** What else could be wrong with the layout. It yields after each fit, with undefined if that gave nothing. */
export function* layoutMistakes(
  likelihood: Likelihood,
  hypothesis: Hypothesis,
  known: readonly Mistake[],
): Generator<Mistake | undefined> {
  const { anchors } = hypothesis.setup;
  const heard = anchors.map(() => 0);
  for (const round of likelihood.rounds) for (const anchor of round.anchors) heard[anchor]!++;
  const suspects = [...heard.keys()]
    .filter((anchor) => heard[anchor]! > 0)
    .sort((a, b) => heard[b]! - heard[a]!)
    .slice(0, MAX_SUSPECTS)
    .sort((a, b) => a - b);
  // Shrinking both the ranges and the layout would shrink any misfit.
  if (!known.some(({ kind }) => kind === 'range-unit' || kind === 'anchor-unit')) yield* units();
  for (const a of suspects) {
    for (const b of suspects) if (a < b) yield swap(anchors[a]!.id, anchors[b]!.id);
    yield* anchorMistakes(likelihood, hypothesis, a);
  }
  yield* heights(likelihood, hypothesis);
}
