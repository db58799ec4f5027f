import { PARAMETERS } from './parameters.js';

/** What one athlete's ranges alone say of an anchor's bias, relative to the other anchors'. */
export interface AnchorEvidence {
  readonly anchor: string;
  readonly bias: number;
  readonly variance: number;
}

/** Each athlete's id and evidence. It is plain data, so that threads can exchange it. */
export type PooledEvidence = readonly (readonly [string, readonly AnchorEvidence[]])[];

/** Standard deviations by which two athletes may differ on an anchor. */
const AGREEMENT = 3;

/** Where athletes share what their first passes have learnt about the anchors. */
export class AnchorPool {
  readonly #members = new Map<string, () => readonly AnchorEvidence[]>();
  #settled: PooledEvidence = [];

  join(athlete: string, evidence: () => readonly AnchorEvidence[]): void {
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

  /**
   * What the other athletes say of each anchor. Only those count who agree with this athlete on every anchor, so a bad
   * tag is heard by nobody.
   */
  othersOf(athlete: string): AnchorEvidence[] {
    const all = this.#settled;
    const link = PARAMETERS.calibration.linkBias ** 2;
    const own = all.find(([id]) => id === athlete)?.[1] ?? [];
    const agrees = (theirs: readonly AnchorEvidence[]): boolean =>
      own.every(({ anchor, bias, variance }) =>
        theirs.every(
          (other) =>
            other.anchor !== anchor ||
            (other.bias - bias) ** 2 < AGREEMENT ** 2 * (variance + other.variance + 2 * link),
        ),
      );
    const others = all.flatMap(([id, theirs]) => (id !== athlete && agrees(theirs) ? theirs : []));
    return own.flatMap(({ anchor }) => {
      let [precision, sum] = [0, 0];
      for (const other of others.filter((each) => each.anchor === anchor)) {
        precision += 1 / (other.variance + link);
        sum += other.bias / (other.variance + link);
      }
      return precision > 0 ? [{ anchor, bias: sum / precision, variance: 1 / precision + link }] : [];
    });
  }
}
