/** Finds what is wrong with a set-up: fits candidate corrections to the evidence, and compares their likelihoods. */
import { areaAround, playingArea } from '../../model/area.js';
import type { SetupCheck, SetupFinding } from '../../model/setup-check.js';
import type { Anchor, Setup } from '../../model/setup.js';
import { clamp, roundTo } from '../../model/units.js';
import { causeOf, evidenceOf, messageOf, named, type Described } from './describe.js';
import { CHANNEL, EvidenceCollector, showsMotion, type Evidence, type EvidenceOptions } from './evidence.js';
import { Likelihood } from './likelihood.js';
import type { Explanation, Mistake } from './mistake.js';
import { TIE, explain, search, type Pausing } from './search.js';
import { settle } from './ties.js';

export { Likelihood };

/** Windows of four seconds that are kept: the newest, or else a spread, which is thinner with a great many athletes. */
const WINDOWS = { newest: 30, spread: 128, allAthletes: 4000 };

/** Rounds from different places, and stretches with motion, that a verdict needs. */
const ENOUGH = { rounds: 15, stretches: 5 };
/** Misfits that no sound system has, and the lower ones that a correction must reach: metres, and shares. */
const UNEXPLAINED = { layout: 1.2, chair: 0.4 };
const EXPLAINED = { layout: 0.6, chair: 0.15 };
/** The most coordinates that are corrected at once. With more, any ranges can be made to fit four anchors. */
const MAX_COORDINATES = 2;
/** Metres of standard deviation beyond which a fitted coordinate is named but not saved. Heights matter less. */
const MAX_SD = { x: 0.5, y: 0.5, z: 2 };

/** Any corner of a triangle can be moved to give it another shape. */
const THREE_ANCHORS =
  'With only three anchors, a mistake in another one can look the same: measure all three.';

/** The mistakes that no number in the set-up, and no factor, corrects. */
const NAMED_ONLY: readonly Mistake['kind'][] = ['clocks-apart', 'anchor-copies', 'anchor-biased'];

const isReal = (mistake: Mistake): mistake is Mistake & Described => mistake.kind !== 'range-bias';
const isOfRanges = ({ kind }: Pick<Mistake, 'kind'>): boolean => /^(anchor|range|tag-height)/.test(kind);

/** Gathers as much evidence as a check needs. */
export function collectorFor(setup: Setup, keep: EvidenceOptions['keep']): EvidenceCollector {
  const capacity = clamp(WINDOWS.allAthletes / setup.athletes.length, WINDOWS.newest, WINDOWS[keep]);
  return new EvidenceCollector({ setup, capacity, keep });
}

/** The mirror image of a layout that lies best on the court: y from the other sideline, y negated, or x for y. */
function unmirrored(setup: Setup): Anchor[] {
  const court = playingArea(setup);
  const across = setup.court || court.minY + court.maxY > 0 ? court.minY + court.maxY : 0;
  const images = [
    ({ x, y }: Anchor) => ({ x, y: roundTo(across - y, 6) }),
    ({ x, y }: Anchor) => ({ x, y: 0 - y }),
    ({ x, y }: Anchor) => ({ x: y, y: x }),
  ].map((image) => setup.anchors.map((anchor) => ({ ...anchor, ...image(anchor) })));
  const offCentre = (anchors: Anchor[]): number => {
    const { minX, minY, maxX, maxY } = areaAround(anchors);
    return Math.hypot(minX + maxX - court.maxX, minY + maxY - court.maxY) / 2;
  };
  // Anchors need not be even about the court, so another image must lie clearly better.
  return images.reduce((best, each) =>
    setup.court && offCentre(each) < offCentre(best) / 2 - 1 ? each : best,
  );
}

function isLayoutUnexplained({ rounds }: Likelihood, { layout, mistakes }: Explanation): boolean {
  const limits = mistakes.filter(isReal).some(isOfRanges) ? EXPLAINED : UNEXPLAINED;
  const coordinates = mistakes.filter(({ anchors, axis }) => anchors && axis).length;
  return rounds.length >= ENOUGH.rounds && (layout.misfit > limits.layout || coordinates > MAX_COORDINATES);
}

/** Whether a chair still fits badly, judged by at least `least` stretches. */
function isChairUnexplained(
  { chairs, mistakes, hypothesis }: Explanation,
  index: number,
  least: number,
): boolean {
  const { id } = hypothesis.setup.athletes[index]!;
  const limits = mistakes.some(({ athletes }) => athletes.includes(id)) ? EXPLAINED : UNEXPLAINED;
  const { shares, disagreements } = chairs[index]!;
  // A sign test: slow driving puts some stretches of a sound chair over the limit, so a bare majority is too few.
  return [shares, disagreements].some(
    (each) =>
      each.length >= least &&
      2 * each.filter((share) => share > limits.chair).length >= each.length + Math.sqrt(each.length),
  );
}

/** Whether an athlete's wheel data and UWB data both show motion, but hardly ever at the same time. */
function neverOverlap({ windows }: Evidence, athlete: number): boolean {
  const [uwb = [], wheels = []] = (['uwb', 'wheels'] as const).map((part) =>
    windows.filter(({ athletes }) => showsMotion(athletes[athlete], part)),
  );
  const fewer = Math.min(uwb.length, wheels.length);
  return fewer >= ENOUGH.stretches && uwb.filter((window) => wheels.includes(window)).length < fewer / 10;
}

function uncheckedParts(likelihood: Likelihood, { chairs, mistakes }: Explanation): string[] {
  const {
    setup: { anchors, athletes },
    windows,
  } = likelihood.evidence;
  const hasWheelData = (index: number): boolean =>
    windows.some((each) => each.athletes[index]?.slice(0, CHANNEL.x).some(Boolean));
  const idle = athletes.filter(
    (_, index) => chairs[index]!.shares.length < ENOUGH.stretches && hasWheelData(index),
  );
  const who = named(
    'athlete',
    idle.map(({ id }) => id),
  );
  const biased = mistakes.flatMap((each) => (each.kind === 'range-bias' ? (each.anchors ?? []) : []));
  return [
    biased.length > 0 &&
      `Why the ranges to ${named('anchor', [...new Set(biased)])} fit badly: a blocked path looks like a wrong height or place, there or at another anchor, until a tag has come close to each.`,
    anchors.length > 0 &&
      likelihood.rounds.length < ENOUGH.rounds &&
      'The anchors: a tag must move about the court, with ranges to three or more of them every second or two.',
    anchors.length > 0 &&
      chairs.every(({ shares }) => shares.length === 0) &&
      'Whether the layout is mirrored: that takes a chair with gyros, and some turns.',
    idle.length > 0 &&
      `The wheel data against UWB data, for ${who}: that takes half a minute of driving and turning with a tag. One wheel gyro alone is not enough.`,
  ].filter((sentence) => sentence !== false);
}

/** Checks the set-up that a likelihood's evidence was gathered under. */
export function* judge(likelihood: Likelihood): Pausing<SetupCheck> {
  const { evidence, rounds } = likelihood;
  const { athletes } = evidence.setup;
  const given = yield* explain(likelihood, []);
  const { best, certain, rivals } = settle(yield* search(likelihood), rounds);
  const indexesOf = (mistakes: readonly Described[]): number[] =>
    [...athletes.keys()].filter((i) =>
      mistakes.some((each) => each.athletes.includes(athletes[i]!.id) || each.kind === 'layout-mirrored'),
    );
  const isLoose =
    new Set(rounds.flatMap(({ anchors }) => anchors)).size <= 3 &&
    [...certain, ...rivals].some(({ anchors, axis, kind }) => anchors && (axis ?? kind === 'anchor-biased'));
  const finding = (mistakes: readonly Described[], shown: string, fixable = false): SetupFinding => {
    const causes = mistakes.map(causeOf);
    const caveat = isLoose && mistakes.some(({ anchors }) => anchors) ? ` ${THREE_ANCHORS}` : '';
    return { causes, message: messageOf(causes), evidence: shown + caveat, fixable };
  };
  if (isLayoutUnexplained(likelihood, best)) {
    const findings = [finding([{ kind: 'ranges-unexplained', athletes: [] }], evidenceOf([], given))];
    return { findings, unchecked: [], setup: evidence.setup, corrections: [] };
  }

  // A correction that leaves a chair fitting badly only imitates the real cause.
  const apart = athletes.filter((_, i) => neverOverlap(evidence, i)).map(({ id }) => id);
  const lost = athletes
    .filter(({ id }, i) => !apart.includes(id) && isChairUnexplained(best, i, ENOUGH.stretches))
    .map(({ id }) => id);
  const fitsWell = (i: number): boolean =>
    !isChairUnexplained(best, i, 1) && !apart.includes(athletes[i]!.id);
  const isBorneOut = (mistake: Described): boolean =>
    isOfRanges(mistake) ||
    indexesOf([mistake])[mistake.kind === 'athletes-swapped' ? 'every' : 'some'](fitsWell);
  const canFix = ({ kind, anchors, axis = 'x', sd = 0 }: Mistake): boolean =>
    !(isLoose && (anchors ?? kind === 'layout-mirrored')) &&
    !NAMED_ONLY.includes(kind) &&
    sd <= MAX_SD[axis] &&
    (kind !== 'layout-mirrored' || rounds.length > 0);
  const sure: (Mistake & Described)[] = [];
  const tied = rivals.filter(isReal).filter(isBorneOut);

  const findings: SetupFinding[] = [];
  for (const mistake of certain.filter(isReal).filter(isBorneOut)) {
    const without = yield* explain(
      likelihood,
      best.mistakes.filter((each) => each !== mistake),
    );
    // A correction that helps one moving chair at another's cost only hands a fault on.
    const harms = best.chairs.some(
      ({ cost, shares }, i) => shares.length > 0 && cost > without.chairs[i]!.cost + TIE,
    );
    if (harms && !isOfRanges(mistake)) continue;
    sure.push(mistake);
    findings.push(finding([mistake], evidenceOf(indexesOf([mistake]), without, best), canFix(mistake)));
  }
  if (tied.length > 0)
    findings.push(finding(tied, evidenceOf(indexesOf(tied), yield* explain(likelihood, certain), best)));
  if (apart.length > 0)
    findings.push(
      finding(
        [{ kind: 'clocks-apart', athletes: apart }],
        'The wheels move at other times than the tag does.',
      ),
    );
  const mended = yield* explain(likelihood, sure.filter(canFix));
  if (lost.length > 0) {
    const unexplained = [{ kind: 'wheels-unexplained', athletes: lost }] as const;
    findings.push(finding(unexplained, evidenceOf(indexesOf(unexplained), mended)));
  }
  const { setup, corrections, mirrored } = mended.hypothesis;
  return {
    findings,
    unchecked: uncheckedParts(likelihood, best),
    setup: mirrored ? { ...setup, anchors: unmirrored(setup) } : setup,
    corrections,
  };
}
