import type { AthleteFigures } from '../../model/report.js';
import type { Thresholds } from '../../model/thresholds.js';

/** The share of an athlete's time between two edges. An edge that is undefined is open. */
export interface Zone {
  readonly from: number | undefined;
  readonly to: number | undefined;
  readonly percent: number | undefined;
}

function zones(edges: readonly (number | undefined)[], shares: readonly (number | undefined)[]): Zone[] {
  return edges.map((from, i) => {
    const share = shares[i];
    return { from, to: edges[i + 1], percent: share === undefined ? undefined : 100 * share };
  });
}

/** In m/s. The first zone, below zero, is reversing. */
export function speedZones({ metrics }: AthleteFigures, thresholds: Thresholds): Zone[] {
  return zones(
    [undefined, 0, ...thresholds.speedZones],
    [metrics?.reversing, ...(metrics?.speedZones ?? [])],
  );
}

/** In percent of the athlete's own top speed, without reversing. */
export function relativeSpeedZones({ metrics }: AthleteFigures, thresholds: Thresholds): Zone[] {
  return zones([0, ...thresholds.speedZonesPercent], metrics?.relativeSpeedZones ?? []);
}

/** In deg/s, to either side. */
export function rotationZones({ metrics }: AthleteFigures, thresholds: Thresholds): Zone[] {
  return zones([0, ...thresholds.rotationZonesDeg], metrics?.rotationZones ?? []);
}
