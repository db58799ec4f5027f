/** The tables of a recording that hold samples. */
import { channelOwner } from '../../model/clocks.js';
import { isPossibleRange } from '../../model/limits.js';
import {
  GYRO_SENSORS,
  type GyroSample,
  type GyroSensor,
  type OdometrySample,
  type PositionSample,
  type RangeSample,
  type Sample,
  type SyncSample,
} from '../../model/samples.js';
import type { StreamName } from '../../model/setup.js';
import { unguardFormula } from '../../format/text.js';
import { quote } from '../../model/quote.js';
import { headerKey, openTable, type Row } from '../table/index.js';
import { idLookup } from './id-lookup.js';
import type { RecordingFile } from './parse-recording-json.js';
import type { TimedFile } from './scan.js';
import { COLUMNS } from './stream-columns.js';
import { timeCheck } from './time-check.js';
import { retimer, timedTable, unlessFinite, type Fault, type Retime } from './timed-table.js';
import { positionUnitCheck, rangeUnitChecks, speedUnitCheck } from './unit-checks.js';

/** Seconds between samples that mean a wrong unit: no gyro runs at 1 Hz, and nothing else at 0.2 Hz. */
const SLOWEST = { gyro: 0.9, other: 5 };

const perAthlete = { slowest: SLOWEST.other, channelOf: ({ athlete }: { athlete: string }) => athlete };

const impossible = ({ range }: RangeSample): Fault => ({
  code: 'impossible-range',
  message: `A range is zero, negative, missing or too long to be real (${range} m).`,
});

function rangeTable(path: string, { setup, clocks, timeZone }: RecordingFile): TimedFile<RangeSample> {
  const table = openTable({ path, columns: COLUMNS.ranges, timeZone });
  const { time, athlete, anchor, range } = table.columns;
  const [athleteOf, anchorOf] = [idLookup('athlete', setup.athletes), idLookup('anchor', setup.anchors)];
  const retime = retimer('ranges', clocks);
  const channelOf = (sample: RangeSample): string => `${sample.athlete}\n${sample.anchor}`;
  return timedTable<RangeSample>(table, {
    toValue(row) {
      const { id } = athleteOf(row.text(athlete), row);
      return {
        kind: 'range',
        time: retime(row.number(time), id),
        athlete: id,
        anchor: anchorOf(row.text(anchor), row).id,
        range: row.number(range),
      };
    },
    fault: (sample) => (isPossibleRange(sample.range) ? undefined : impossible(sample)),
    checks: [...rangeUnitChecks(path, setup), timeCheck(path, { slowest: SLOWEST.other, channelOf })],
  });
}

function positionTable(path: string, { setup, clocks, timeZone }: RecordingFile): TimedFile<PositionSample> {
  const table = openTable({ path, columns: COLUMNS.positions, timeZone });
  const { time, athlete, x, y } = table.columns;
  const athleteOf = idLookup('athlete', setup.athletes);
  const retime = retimer('positions', clocks);
  return timedTable<PositionSample>(table, {
    toValue(row) {
      const { id } = athleteOf(row.text(athlete), row);
      return {
        kind: 'position',
        time: retime(row.number(time), id),
        athlete: id,
        x: row.number(x),
        y: row.number(y),
      };
    },
    fault: (sample) => unlessFinite(sample.x + sample.y),
    checks: [positionUnitCheck(path, setup), timeCheck<PositionSample>(path, perAthlete)],
  });
}

/** Rad/s. Ten times the widest range that a gyro is made with. */
const TOP_RATE = 700;
const IMPOSSIBLE_RATE: Fault = {
  code: 'impossible-rate',
  message: 'A rate is higher than any gyro measures.',
};

function sensorOf(text: string, row: Row): GyroSensor {
  if (text === 'frame') return 'frame';
  if (text === 'left') return 'left';
  if (text === 'right') return 'right';
  const sensor = GYRO_SENSORS.find((name) => name === headerKey(text).replace('wheel', ''));
  if (sensor) return sensor;
  throw row.error(`Unknown sensor ${quote(text)}. Use one of ${GYRO_SENSORS.join(', ')}.`);
}

function gyroTable(path: string, { setup, clocks, timeZone }: RecordingFile): TimedFile<GyroSample> {
  const table = openTable({ path, columns: COLUMNS.gyros, timeZone });
  const { time, athlete, sensor, rate } = table.columns;
  const athleteOf = idLookup('athlete', setup.athletes);
  const retime = retimer('gyros', clocks);
  const channelOf = (sample: GyroSample): string => sample.sensor + sample.athlete;
  return timedTable<GyroSample>(table, {
    toValue(row) {
      const { id, chair } = athleteOf(row.text(athlete), row);
      const name = sensorOf(row.text(sensor), row);
      if (name !== 'frame' && !chair) {
        const cure =
          'Add "chair" with wheelRadius, trackWidth and camberDeg to the athlete in recording.json.';
        throw row.error(`Athlete ${quote(id)} has a ${name} wheel gyro but no chair. ${cure}`);
      }
      return {
        kind: 'gyro',
        time: retime(row.number(time), id, name),
        athlete: id,
        sensor: name,
        rate: row.number(rate),
      };
    },
    fault: (sample) => (Math.abs(sample.rate) > TOP_RATE ? IMPOSSIBLE_RATE : unlessFinite(sample.rate)),
    checks: [timeCheck(path, { slowest: SLOWEST.gyro, channelOf })],
  });
}

function odometryTable(path: string, { setup, clocks, timeZone }: RecordingFile): TimedFile<OdometrySample> {
  const table = openTable({ path, columns: COLUMNS.odometry, timeZone });
  const { time, athlete, speed, yawRate } = table.columns;
  const athleteOf = idLookup('athlete', setup.athletes);
  const retime = retimer('odometry', clocks);
  return timedTable<OdometrySample>(table, {
    toValue(row) {
      const { id } = athleteOf(row.text(athlete), row);
      return {
        kind: 'odometry',
        time: retime(row.number(time), id),
        athlete: id,
        speed: row.number(speed),
        yawRate: row.number(yawRate),
      };
    },
    fault: (sample) => unlessFinite(sample.speed + sample.yawRate),
    checks: [speedUnitCheck(path), timeCheck<OdometrySample>(path, perAthlete)],
  });
}

/** A channel that is named after a stream is on that stream's clock. Any other is on the clock of `sync`. */
function syncTable(path: string, { clocks, timeZone }: RecordingFile): TimedFile<SyncSample> {
  const table = openTable({ path, columns: COLUMNS.sync, timeZone });
  const { time, channel, level } = table.columns;
  const retimers = new Map<StreamName, Retime>();
  const levels = timedTable<SyncSample>(table, {
    toValue(row) {
      const name = unguardFormula(row.text(channel));
      const { stream = 'sync', athlete = '', sensor } = channelOwner(name) ?? {};
      const retime = retimers.get(stream) ?? retimer(stream, clocks);
      retimers.set(stream, retime);
      return {
        kind: 'sync',
        time: retime(row.number(time), athlete, sensor),
        channel: name,
        level: row.number(level),
      };
    },
    fault: (sample) => unlessFinite(sample.level),
    checks: [],
  });
  return { ...levels, sparse: true };
}

/** How each table of samples is opened. */
export const SAMPLE_TABLES = {
  ranges: rangeTable,
  positions: positionTable,
  gyros: gyroTable,
  odometry: odometryTable,
  sync: syncTable,
} satisfies Record<Exclude<StreamName, 'truth'>, (path: string, recording: RecordingFile) => unknown>;

const RANKS = { sync: 0, gyro: 1, odometry: 2, range: 3, position: 4 } as const;

/** Orders texts the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By time, and then by content, so that the order of the rows in the files makes no difference. */
export function compareSamples(a: Sample, b: Sample): number {
  if (a.time !== b.time) return a.time < b.time ? -1 : 1;
  if (a.kind === 'sync' && b.kind === 'sync') return compareText(a.channel, b.channel) || a.level - b.level;
  if (a.kind !== b.kind || a.kind === 'sync' || b.kind === 'sync') return RANKS[a.kind] - RANKS[b.kind];
  if (a.athlete !== b.athlete) return compareText(a.athlete, b.athlete);
  if (a.kind === 'range' && b.kind === 'range') return compareText(a.anchor, b.anchor) || a.range - b.range;
  if (a.kind === 'gyro' && b.kind === 'gyro') return compareText(a.sensor, b.sensor) || a.rate - b.rate;
  return compareText(JSON.stringify(a), JSON.stringify(b));
}
