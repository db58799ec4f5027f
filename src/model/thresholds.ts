import { InputError, requirePositive } from './errors.js';

/** The limits that the figures are defined by. docs/report.md says how each is used. */
export interface Thresholds {
  /** Seconds without a position past which there is a gap, which adds no distance or time. Default 1. */
  readonly maxGap: number;
  /** M/s below which a chair with wheel data is at rest. Default 0.05. */
  readonly restSpeed: number;
  /** Metres that a chair without wheel data must move before it counts; more when noisy. Default 0.3. */
  readonly restRadius: number;
  /** M/s at which one speed zone ends and the next begins, rising. Default 0.5, 1.5, 2.5. */
  readonly speedZones: readonly number[];
  /** Deg/s at which one rotation zone ends and the next begins, rising. Default 25, 50, 100. */
  readonly rotationZonesDeg: readonly number[];
  /** M/s from which a run is a sprint. Default 3. */
  readonly sprintSpeed: number;
  /** Seconds that a sprint lasts at least. Default 1. */
  readonly sprintTime: number;
  /** Deg/s from which the chair is turning. Default 20. */
  readonly turnRateDeg: number;
  /** Degrees that a turn covers at least. Default 45. */
  readonly turnAngleDeg: number;
  /** M/s below which the chair is on the spot, and from which it is on a run. Default 0.5. */
  readonly spotSpeed: number;
  /** M/s from which turning is a curve. Default 1.5. */
  readonly curveSpeed: number;
  /** Metres over which a start is timed, and that a run covers at least. Default 2. */
  readonly startDistance: number;
  /** How many runs or turns a "best" figure averages. Default 5. */
  readonly bestOf: number;
  /** M/s² by which the acceleration rises and falls in a push. Default 0.6. */
  readonly pushAcceleration: number;
  /** Seconds between two pushes past which they are not one rhythm. Default 2. */
  readonly pushCycle: number;
  /** Metres from the court's lines past which an athlete is clearly off or on it. Default 1. */
  readonly benchDistance: number;
  /** Seconds clearly off court that end a stint. Default 10. */
  readonly benchTime: number;
  /** Percent of an athlete's own top speed from which a run is a sprint, unless `sprintSpeed` is given. Default 75. */
  readonly sprintPercent: number;
  /** Percent of an athlete's own top speed at which the relative zones meet, rising. Default 20, 50, 80. */
  readonly speedZonesPercent: readonly number[];
  /** M/s², over one second, from which a change of speed is an acceleration or deceleration. Default 1. */
  readonly hardAcceleration: number;
  /** Deg/s that a hard turn reaches. Default 150. */
  readonly hardTurnRateDeg: number;
  /** M/s² along the floor, over 0.06 s, from which a jolt is an impact. Default 20. */
  readonly impactAcceleration: number;
}

type Described = {
  readonly [Name in keyof Thresholds]: {
    readonly standard: Thresholds[Name];
    readonly unit: string;
    readonly meaning: string;
  };
};

export const ODOMETER_DEFAULTS = { maxGap: 1, restSpeed: 0.05, restRadius: 0.3 } as const;

const { maxGap, restSpeed, restRadius } = ODOMETER_DEFAULTS;

/** Each threshold's default, and its words for flags and pages. */
export const THRESHOLDS: Described = {
  maxGap: { standard: maxGap, unit: 's', meaning: 'longest silence that is not a gap' },
  restSpeed: { standard: restSpeed, unit: 'm/s', meaning: 'at rest below this, with wheel data' },
  restRadius: { standard: restRadius, unit: 'm', meaning: 'at rest within this, without wheel data' },
  speedZones: { standard: [0.5, 1.5, 2.5], unit: 'm/s', meaning: 'edges of the speed zones' },
  rotationZonesDeg: { standard: [25, 50, 100], unit: 'deg/s', meaning: 'edges of the rotation zones' },
  sprintSpeed: { standard: 3, unit: 'm/s', meaning: 'least speed of a sprint; if given, for everyone' },
  sprintTime: { standard: 1, unit: 's', meaning: 'least duration of a sprint' },
  turnRateDeg: { standard: 20, unit: 'deg/s', meaning: 'least rate of a turn or curve' },
  turnAngleDeg: { standard: 45, unit: 'deg', meaning: 'least angle of a turn' },
  spotSpeed: { standard: 0.5, unit: 'm/s', meaning: 'on the spot below this, on a run above' },
  curveSpeed: { standard: 1.5, unit: 'm/s', meaning: 'least speed in a curve' },
  startDistance: { standard: 2, unit: 'm', meaning: 'length of a start, least length of a run' },
  bestOf: { standard: 5, unit: 'count', meaning: 'runs or turns that a "best" figure averages' },
  pushAcceleration: { standard: 0.6, unit: 'm/s2', meaning: 'least swing of acceleration in a push' },
  pushCycle: { standard: 2, unit: 's', meaning: 'longest time between pushes of one rhythm' },
  benchDistance: { standard: 1, unit: 'm', meaning: 'clearly off court this far from the lines' },
  benchTime: { standard: 10, unit: 's', meaning: 'time clearly off court that ends a stint' },
  sprintPercent: { standard: 75, unit: 'percent', meaning: "sprint speed, of an athlete's top speed" },
  speedZonesPercent: {
    standard: [20, 50, 80],
    unit: 'percent',
    meaning: "zone edges, of an athlete's top speed",
  },
  hardAcceleration: { standard: 1, unit: 'm/s2', meaning: 'least acceleration or deceleration counted' },
  hardTurnRateDeg: { standard: 150, unit: 'deg/s', meaning: 'least rate of a hard turn' },
  impactAcceleration: { standard: 20, unit: 'm/s2', meaning: 'least jolt of an impact' },
};

export const THRESHOLD_NAMES = Object.keys(THRESHOLDS) as readonly (keyof Thresholds)[];

/** More zones than this cannot be told apart on a page. */
const MAX_ZONE_EDGES = 7;

function check(name: keyof Thresholds, value: number | readonly number[]): void {
  if (typeof value === 'number') {
    requirePositive(name, value);
    if (name === 'bestOf' && !Number.isInteger(value))
      throw new InputError(`bestOf must be a whole number, not ${value}.`);
    return;
  }
  const rising = value.every((edge, i) => Number.isFinite(edge) && edge > (value[i - 1] ?? 0));
  if (!rising || value.length === 0 || value.length > MAX_ZONE_EDGES) {
    throw new InputError(
      `${name} must be 1 to ${MAX_ZONE_EDGES} rising numbers above zero, not [${value.join(', ')}].`,
    );
  }
}

/** Fills in the defaults, and refuses a threshold that makes no sense. */
export function resolveThresholds(given: Partial<Thresholds>): Thresholds {
  const entries = THRESHOLD_NAMES.map((name) => [name, given[name] ?? THRESHOLDS[name].standard] as const);
  for (const [name, value] of entries) check(name, value);
  return Object.fromEntries(entries) as unknown as Thresholds;
}
