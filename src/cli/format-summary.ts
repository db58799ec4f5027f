import type { AnchorCalibration, Calibration } from '../model/calibration.js';
import type { CountedDiagnostic, RunSummary } from '../model/diagnostic.js';
import { roundTo, toDegrees } from '../model/units.js';

/** Lines of one section, past which the rest is only counted. */
const MAX_LINES = 20;

/** Seconds of offset between the wheels' and the UWB clock from which it is worth a mention. */
const NOTABLE_LEAD = 0.02;

const count = (value: number): string => value.toLocaleString('en-US');

function section(title: string, lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more kinds`] : [];
  return [title, ...[...lines.slice(0, MAX_LINES), ...more].map((line) => `  ${line}`)];
}

const counted = ({ count: times, message }: CountedDiagnostic): string => `${count(times)} x ${message}`;

function describeAnchor({ anchor, bias, blocked }: AnchorCalibration): string {
  const reads = `${Math.abs(bias).toFixed(2)} m ${roundTo(bias, 2) < 0 ? 'short' : 'long'}`;
  return `  ${anchor} reads ${reads} and is blocked ${Math.round(blocked * 100)} % of the time`;
}

function describeCalibration(calibration: Calibration): string[] {
  const { athlete, anchors, rangeNoise, rangeScale, gyroBias, wheelScale, wheelLead } = calibration;
  const parts = [
    rangeNoise !== undefined && `range noise ${rangeNoise.toFixed(2)} m`,
    rangeScale !== undefined && `range scale ${rangeScale.toFixed(3)}`,
    gyroBias !== undefined && `gyro bias ${roundTo(toDegrees(gyroBias), 2).toFixed(2)} deg/s`,
    wheelScale !== undefined && `wheel scale ${wheelScale.toFixed(3)}`,
    wheelLead !== undefined &&
      Math.abs(wheelLead) >= NOTABLE_LEAD &&
      `wheel stamps ${Math.abs(wheelLead).toFixed(2)} s ${wheelLead > 0 ? 'early' : 'late'}`,
  ].filter((part) => part !== false);
  if (parts.length === 0) return [];
  return [`Learnt for athlete ${athlete}: ${parts.join(', ')}`, ...anchors.map(describeAnchor)];
}

/** The closing summary of a run: samples used, samples dropped and why, troubles, and what was learnt. */
export function formatSummary({ samples, diagnostics, calibrations }: RunSummary): string {
  const byCount = diagnostics.toSorted((a, b) => b.count - a.count);
  const drops = byCount.filter(({ kind }) => kind === 'drop');
  const others = byCount.filter(({ kind }) => kind !== 'drop');
  const dropped = drops.reduce((sum, drop) => sum + drop.count, 0);
  const used = Object.entries(samples).map(([kind, number]) => `${count(number)} ${kind}`);
  return [
    ...(used.length > 0 || dropped > 0
      ? [`Samples used: ${used.join(', ') || 'none'}. Dropped: ${dropped > 0 ? count(dropped) : 'none'}.`]
      : []),
    ...section('Dropped because:', drops.map(counted)),
    ...section('Warnings:', others.map(counted)),
    ...calibrations.flatMap(describeCalibration),
  ].join('\n');
}
