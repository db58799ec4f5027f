import { inspect } from 'node:util';
import type { Pose } from '../model/pose.js';
import type { Sink } from '../runtime/sink.js';
import { escapeTerminal } from '../format/text.js';
import { toDegrees } from '../model/units.js';
import { openOutput } from './atomic-file.js';

function isPose(value: unknown): value is Pose {
  if (typeof value !== 'object' || value === null) return false;
  return ['time', 'athlete', 'x', 'y', 'stage', 'status'].every((field) => field in value);
}

const column = (value: number | undefined, decimals: number, width: number): string =>
  (value?.toFixed(decimals) ?? '-').padStart(width);

function poseLine({ time, athlete, x, y, heading, speed, stage, status }: Pose): string {
  return [
    `${column(time, 2, 8)} s`,
    athlete.replaceAll('\n', ' ').padEnd(4),
    `x ${column(x, 2, 6)} m`,
    `y ${column(y, 2, 6)} m`,
    `${column(heading === undefined ? undefined : toDegrees(heading), 0, 4)} deg`,
    `${column(speed, 2, 5)} m/s`,
    stage.padEnd(8),
    status,
  ].join('  ');
}

function lineFor(value: unknown): string {
  if (isPose(value)) return poseLine(value);
  return typeof value === 'string'
    ? value
    : inspect(value, { breakLength: Infinity, compact: true, depth: 4 });
}

/**
 * Prints every value to standard output for a person to read: poses of both stages in columns, text as it is, and
 * anything else as one line. Programs should read `csvSink` or `jsonLinesSink`, whose layouts do not change.
 *
 * @example
 * { source: poses.pipe(filter((pose) => pose.stage === 'live')), sinks: [consoleSink()] }
 */
export function consoleSink(): Sink<unknown> {
  return {
    async open(context) {
      const output = await openOutput(undefined, context);
      return { ...output, write: (value) => output.write(`${escapeTerminal(lineFor(value))}\n`) };
    },
  };
}
