import type { AnchorCalibration, Calibration } from '../../model/calibration.js';
import type { CountedDiagnostic, RunSummary } from '../../model/diagnostic.js';
import type { Trouble } from '../../format/live-messages.js';

/** Ranges of one anchor before its calibration is believed. */
const MIN_RANGES = 100;
/** The athlete's own body hides an anchor up to about half of the time. */
const MOSTLY_BLOCKED = 0.6;
/** Metres. Antenna delays give up to about 0.3 m; more points to a wrong coordinate or a knock. */
const LARGE_BIAS = 0.4;
/** Metres by which it must also differ from the others. A misplaced anchor shifts part of its error to them. */
const STANDS_OUT = 0.25;
/** Metres by which one anchor may be farther from the play than another. */
const HALL_LENGTH = 40;
/** Drops of one kind are a trouble from this many within this many checks, which come once a second. */
const DROPS = { many: 50, checks: 10 };
/** More than anyone reads; junk from a device must not make the message grow. */
const MAX_TROUBLES = 100;

/** What all the tags together have learnt of each anchor: what one tag alone hears may be that tag's fault. */
function pooled(calibrations: readonly Calibration[]): AnchorCalibration[] {
  const sums = new Map<string, { ranges: number; bias: number; blocked: number }>();
  for (const { anchor, ranges, bias, blocked } of calibrations.flatMap(({ anchors }) => anchors)) {
    const sum = sums.get(anchor) ?? { ranges: 0, bias: 0, blocked: 0 };
    sums.set(anchor, {
      ranges: sum.ranges + ranges,
      bias: sum.bias + ranges * bias,
      blocked: sum.blocked + ranges * blocked,
    });
  }
  return [...sums]
    .filter(([, { ranges }]) => ranges > 0)
    .map(([anchor, { ranges, bias, blocked }]) => ({
      anchor,
      ranges,
      bias: bias / ranges,
      blocked: blocked / ranges,
    }));
}

function anchorTroubles(calibrations: readonly Calibration[]): Trouble[] {
  const means = pooled(calibrations);
  // A bias that most anchors share is the tags' own, and the tracker takes it out.
  const biases = means.map(({ bias }) => bias).sort((a, b) => a - b);
  const shared = biases.length < 3 ? 0 : (biases[biases.length >> 1] ?? 0);
  // Where it comes from a wrong scale, it is larger at a far anchor than at a near one.
  const scaleError = Math.max(...calibrations.map(({ rangeScale = 1 }) => Math.abs(rangeScale - 1)));
  const tolerance = STANDS_OUT + Math.min(Math.abs(shared), scaleError * HALL_LENGTH);
  const troubles: Trouble[] = [];
  for (const { anchor, bias, blocked } of means.filter(({ ranges }) => ranges >= MIN_RANGES)) {
    if (blocked >= MOSTLY_BLOCKED) {
      const message = `Anchor ${anchor} is blocked ${Math.round(blocked * 100)} % of the time. Raise it, or clear its view of the court.`;
      troubles.push({ code: 'anchor-blocked', anchor, message });
    }
    if (Math.abs(bias) >= LARGE_BIAS && Math.abs(bias - shared) >= tolerance) {
      const message = `Anchor ${anchor} reads ${Math.abs(bias).toFixed(2)} m ${bias > 0 ? 'long' : 'short'}. Check that it and its neighbours stand where the setup says.`;
      troubles.push({ code: 'anchor-biased', anchor, message });
    }
  }
  return troubles;
}

const keyOf = ({ code, source, athlete, anchor, sensor }: CountedDiagnostic): string =>
  JSON.stringify([code, source, athlete, anchor, sensor]);

/** Turns a run's diagnostics into what a coach should know now. */
export class HealthCheck {
  /** The counts of drops at each of the latest checks, the oldest first. */
  readonly #history = [new Map<string, number>()];

  /** Call it once a second: raised troubles, anchors that the tracker distrusts, and what is dropped often. */
  troubles({ troubles, calibrations, diagnostics }: RunSummary): Trouble[] {
    const drops = diagnostics.filter(({ kind }) => kind === 'drop');
    const earlier = this.#history[0];
    this.#history.push(new Map(drops.map((drop) => [keyOf(drop), drop.count])));
    if (this.#history.length > DROPS.checks) this.#history.shift();
    const frequent = drops
      .filter((drop) => drop.count - (earlier?.get(keyOf(drop)) ?? 0) >= DROPS.many)
      .map((drop) => ({ ...drop, message: `Many samples are being left out. ${drop.message}` }));
    const all: Trouble[] = [...troubles, ...anchorTroubles(calibrations), ...frequent];
    return all
      .slice(0, MAX_TROUBLES)
      .map(({ code, message, athlete, anchor, sensor }) => ({ code, message, athlete, anchor, sensor }));
  }
}
