import type { Estimated } from './calibration.js';
import { PARAMETERS } from './parameters.js';

/**
 * What one athlete's ranges alone say of the radio: each anchor's bias relative to the others', and the range scale.
 * The variances include how far tags differ. It is plain data, so that threads can exchange it.
 */
export interface Evidence {
  readonly biases: ReadonlyMap<string, Estimated>;
  readonly scale: Estimated | undefined;
}

/** Each athlete's id and evidence. */
export type PooledEvidence = readonly (readonly [string, Evidence])[];

function agree(a: Estimated | undefined, b: Estimated | undefined): boolean {
  return (
    !a || !b || (a.value - b.value) ** 2 < PARAMETERS.calibration.agreement ** 2 * (a.variance + b.variance)
  );
}

/** Where athletes share what their first passes have learnt about the anchors. */
export class AnchorPool {
  readonly #members = new Map<string, () => Evidence>();
  #settled: PooledEvidence = [];

  join(athlete: string, evidence: () => Evidence): void {
    this.#members.set(athlete, evidence);
  }

  /** What the athletes who have joined know so far. */
  evidence(): PooledEvidence {
    return [...this.#members].map(([athlete, evidence]) => [athlete, evidence()]);
  }

  /** Fixes the evidence that is shared. Call it before the second passes. */
  settle(evidence: PooledEvidence): void {
    this.#settled = evidence.toSorted(([a], [b]) => (a < b ? -1 : 1));
  }

  /** The evidence of the other athletes who agree with this one on everything. So a bad tag is heard by nobody. */
  othersOf(athlete: string): Evidence[] {
    const own = this.#settled.find(([id]) => id === athlete)?.[1];
    if (!own) return [];
    const agrees = ({ biases, scale }: Evidence): boolean =>
      agree(own.scale, scale) && [...own.biases].every(([anchor, bias]) => agree(bias, biases.get(anchor)));
    return this.#settled.flatMap(([id, theirs]) => (id !== athlete && agrees(theirs) ? [theirs] : []));
  }
}
