/** What `sync` tells the user. */
import { syncChannel } from '../../model/clocks.js';
import { formatTable } from '../../format/text.js';
import { roundTo } from '../../model/units.js';
import type { Clocks } from './find-clocks.js';
import { REASONS, type Finding } from './finding.js';

/** At 3 m/s, 10 ms is 30 mm, which the tracker hardly feels; 30 ms is as much as the noise of a range. */
const confidenceOf = (sd: number): string => (sd <= 0.01 ? 'high' : sd <= 0.03 ? 'medium' : 'low');

function signed(value: number, decimals: number): string {
  const rounded = roundTo(value, decimals);
  return `${rounded > 0 ? '+' : ''}${rounded.toFixed(decimals)}`;
}

function rowOf({ clock, ...owner }: Finding): string[] {
  if (typeof clock === 'string') return [syncChannel(owner), 'not found'];
  const { source, sd, offset, drift } = clock;
  const numbers = [
    signed(offset, 3),
    Math.max(sd, 0.001).toFixed(3),
    drift === 0 ? 'none seen' : signed(drift * 1e6, 0),
  ];
  return [syncChannel(owner), source, confidenceOf(sd), ...numbers];
}

/** One row for each clock. */
export function formatClocks({ findings }: Clocks): string {
  return formatTable(
    [['clock', 'from', 'confidence', 'offset (s)', 'sd (s)', 'drift (ppm)'], ...findings.map(rowOf)],
    3,
  );
}

/** A sentence for each clock that was not found. */
export function describeUnknown(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ clock, ...owner }) =>
    typeof clock === 'string' ? [`Cannot tell the clock of ${syncChannel(owner)}: ${REASONS[clock]}.`] : [],
  );
}

/** The findings for programs. Offsets and drifts are spelt as in `recording.json`. */
export function clocksJson({ reference, findings }: Clocks): unknown {
  const clocks = findings.map(({ clock, ...owner }) => {
    if (typeof clock === 'string') return { ...owner, found: false, reason: clock };
    const { source, sd, offset, drift, at } = clock;
    const line = { offset_s: roundTo(offset, 4), drift_ppm: roundTo(drift * 1e6, 2), at_s: roundTo(at, 3) };
    return {
      ...owner,
      found: true,
      from: source,
      confidence: confidenceOf(sd),
      ...line,
      sd_s: roundTo(sd, 4),
    };
  });
  return { reference, clocks };
}
