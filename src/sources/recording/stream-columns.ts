import { TIME_COLUMN, type ColumnSpec } from '../table/index.js';

const time = TIME_COLUMN;
const athlete = { names: ['athlete', 'athlete id', 'player', 'player id', 'tag', 'tag id'] };
const x = { names: ['x', 'pos x', 'position x'], quantity: 'length' } as const;
const y = { names: ['y', 'pos y', 'position y'], quantity: 'length' } as const;

/** The columns that are looked for in each table, under the names that people give them. */
export const COLUMNS = {
  ranges: {
    time,
    athlete,
    anchor: { names: ['anchor', 'anchor id', 'beacon', 'beacon id'] },
    range: { names: ['range', 'distance', 'dist'], quantity: 'length' },
  },
  positions: { time, athlete, x, y },
  gyros: {
    time,
    athlete,
    sensor: { names: ['sensor'] },
    rate: {
      names: ['rate', 'angular rate', 'angular velocity', 'gyro rate', 'gyro'],
      quantity: 'angularRate',
    },
  },
  odometry: {
    time,
    athlete,
    speed: { names: ['speed', 'velocity'], quantity: 'speed' },
    yawRate: { names: ['yaw rate', 'turn rate', 'angular velocity'], quantity: 'angularRate' },
  },
  sync: { time, channel: { names: ['channel'] }, level: { names: ['level', 'value'], quantity: 'number' } },
  truth: { time, athlete, x, y, heading: { names: ['heading', 'yaw'], quantity: 'angle', optional: true } },
} as const satisfies Record<string, Record<string, ColumnSpec>>;
