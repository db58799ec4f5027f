/**
 * Every tuned number of the default tracker. Units are metres, seconds and radians. Each comment ends with the origin:
 *
 * - (sensor): the size of the error in the data sheets of MEMS sensors and UWB radios, or in a chair's dimensions;
 * - (motion): what a person in a chair can do;
 * - (fitted): chosen on the recordings of the accuracy table and on the simulator;
 * - (cost): a limit on computing time, past which the results hardly change.
 */
import { toRadians } from '../../../model/units.js';

/** A quantity that is nearly constant: its deviation before any data, and how far it wanders in an hour. */
export interface StatePrior {
  readonly sd: number;
  /** Default: `wander` times `sd`. */
  readonly hourly?: number;
}

/** A noise level that is learnt: where it starts, and the variance of its logarithm then. */
export interface NoisePrior {
  readonly level: number;
  readonly logVariance: number;
}

type DeepReadonly<T> = { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

const calibration = {
  /** Rad/s (sensor). */
  gyroBias: { sd: toRadians(1) },
  /** The yaw rate's share of error from a frame gyro, and from wheels or ready-made odometry (sensor). */
  gyroScale: { sd: 0.02 },
  otherYawScale: { sd: 0.08 },
  /** Rad/m that unequal wheels seem to turn. A frame gyro has next to none (sensor). */
  yawPerMetre: { sd: 1e-4 },
  otherYawPerMetre: { sd: 0.02 },
  /** The wheels' share of error, their bias in m/s, and m/rad from a wrong track width (sensor). */
  wheelScale: { sd: 0.03, hourly: 0.01 },
  wheelBias: { sd: 0.01 },
  distancePerRadian: { sd: 0.03 },
  /** Seconds by which the stamps of gyros, and of ready-made odometry, run ahead of UWB's (fitted). */
  timeOffset: { sd: 0.05, hourly: 0.03 },
  otherTimeOffset: { sd: 0.15, hourly: 0.03 },
  /** The cosine and the sine of the accelerometer's forward axis, which may point anywhere (sensor). */
  forwardAxis: { sd: 0.7 },
  /** M/s^2, mostly gravity that leaks in through a tilt (fitted). */
  accelerationBias: { sd: 0.3, hourly: 1 },
  /** Metres from the axle to the accelerometer (sensor). */
  leverArm: { sd: 0.25 },
  /** The ranges' share of error for any radio, and its deviation for a calibrated one (sensor). */
  rangeScale: { sd: 0.04, hourly: 0.001 },
  calibratedScale: 0.003,
  /** Metres across below which multipath can pass for any likely error of scale (fitted). */
  smallVenue: 14,
  /** Metres that all ranges share, and metres per unit of ln(1 + distance), after Alavi and Pahlavan (fitted). */
  commonBias: { sd: 0.12, hourly: 0.03 },
  logBias: { mean: 0.04, sd: 0.02 },
  /** Metres by which one anchor differs, as how many anchors that prior counts, and the most that it widens to (fitted). */
  anchorBias: { sd: 0.06, hourly: 0.03 },
  biasCount: 5,
  widestBias: 0.3,
  /** Metres of bias, and share of scale, by which two tags differ on one anchor (fitted). */
  linkBias: 0.015,
  linkScale: 0.002,
  /** Deviations within which two athletes agree on the anchors (fitted). */
  agreement: 3,
  /** The share of its deviation by which most such states wander in an hour (sensor). */
  wander: 0.1,
  /** Seconds between the times at which these states wander (cost). */
  driftInterval: 2,
};

/** Where the learnt noise levels start (fitted). */
const noise = {
  /** M^2 per metre rolled, along the chair's way and across it. */
  rolling: { level: 1.5e-4, logVariance: 2 },
  /** Rad^2 per radian turned, by a frame gyro and by the wheels. */
  turning: { level: 2e-5, logVariance: 4 },
  wheelTurning: { level: 2e-3, logVariance: 2 },
  /** (M/s)^2 per second, of a speed that no sensor measures. */
  acceleration: { level: 2, logVariance: 2 },
  /** M^2 of the tag's height, and of a range's multipath error. That comes in bursts, so a few calm seconds say little. */
  height: { level: 0.1 ** 2, logVariance: 4 },
  multipath: { level: 0.045 ** 2, logVariance: 0.2 },
  /** The factor within which a level stays of its start. */
  span: 100,
  /** Of a level's logarithm, per measurement: the variance that it gains, and its largest step. */
  drift: 1e-5,
  maxStep: 0.15,
};

const motion = {
  /** M/s: the deviation of a speed of which nothing is known, and the speed of a chair that goes forwards (motion). */
  anySpeed: 1.5,
  forwardSpeed: 0.8,
  /** The mean cosine between a fast chair's heading and its way (fitted). */
  lean: 0.8,
  /** M/s from which a chair counts as moving, and that a resting one counts as for its noise (fitted). */
  moving: 0.15,
  restSpeed: 0.2,
  /** Radians that a metre rolled, and a second, count as for a gyro's noise (fitted). */
  turnPerMetre: 0.1,
  turnPerSecond: 0.05,
  /** (M/s)^2 per second that the speed gains with wheels alone, and with an accelerometer (fitted). */
  wheelAcceleration: 4,
  accelerometer: 0.05,
  /** Seconds: the accelerometer's noise grows by so much times the square of its reading (fitted). */
  vibration: 0.02,
  /** (M/s)^2 per second that a speed without sensors gains once UWB has been silent for `blind` seconds (motion). */
  manoeuvre: 4,
  blind: 0.25,
  /** M/s of noise in the wheels' speed (sensor). */
  wheelSpeed: 0.01,
  /** Deviations by which a gripping wheel's speed jumps. The rest is slip (fitted). */
  grip: 0.6,
  /** The slip's time constant in seconds, and the variance that it gains per second: in (m/s)^2 and times its square (fitted). */
  slipSeconds: 0.15,
  slipFloor: 1e-3,
  slipGrowth: 7,
  /** M/s^2 and rad/s^2 that may go unseen while a sample is overdue (motion). */
  heldAcceleration: 3,
  heldYawAcceleration: 8,
  /** Seconds within which the tag's height changes (motion). */
  heightSeconds: 2,
};

/** A chair rests if, for `seconds`, its speed, its yaw rate and the span of that stay below these (sensor). */
const rest = {
  seconds: 1,
  speed: 0.03,
  yawRate: toRadians(4),
  steady: toRadians(1.2),
  /** How well such a rest measures the biases, and the chance that the chair crept. */
  yawSd: toRadians(0.1),
  speedSd: 0.004,
  creeping: 0.1,
};

const radio = {
  /** Metres of white noise at first, at least, and at first for a poor radio (sensor). */
  noise: 0.12,
  minNoise: 0.015,
  poorNoise: 0.45,
  /** Metres of noise from which a radio is not taken to be calibrated (fitted). */
  uncalibratedNoise: 0.3,
  /** Mean metres that a blocked path adds at first, and at least as a multiple of the noise (fitted). */
  nlosBias: 0.35,
  minNlos: 2,
  /** The share of noisy ranges, and their variance as a multiple of the usual one (fitted). */
  noisyShare: 0.02,
  noisyVariance: 12,
  /** The share of outliers, and their density per metre when long and when short (fitted). */
  outlierShare: 0.004,
  longOutlier: 0.1,
  shortOutlier: 0.02,
  /** Ranges that the first noise and NLOS bias count as, and that they are learnt over (fitted). */
  priorCount: 6,
  memory: 1500,
  /** Metres of travel, and seconds, over which a multipath error changes (fitted). */
  multipathMetres: 1.5,
  multipathSeconds: 8,
  /** Metres of bias from which an anchor may be misplaced, and the share of its square that changes per radian (fitted). */
  misplaced: 0.2,
  biasPerRadian: 0.3,
  /** Metres of error in a position that no range shows (fitted). */
  unseen: 0.013,
  /** The share of a circle's squared bend, across an uncertain position, that counts as noise (fitted). */
  bend: 0.1,
  /** Metres within which anchors stand in one line (fitted). */
  straight: 0.3,
  /** Metres that a resting estimate moves, or a correction reaches, before the ranges are linearised anew (fitted). */
  hold: 0.25,
  /** A signal is being heard for so many seconds, or for `missed` of its usual intervals if that is longer (sensor). */
  heardSeconds: 0.7,
  missed: 3,
};

/** The log odds of a blocked path before any data (fitted). */
const nlos = {
  /** For any range; more after blocked ones; and more behind the athlete's body, over `bodyWidth` radians. */
  base: -2.2,
  recent: 1.5,
  body: 2,
  bodyWidth: 0.7,
  /** Metres from the axle at which a tag is clearly outside the body. */
  bodyRadius: 0.15,
  /** The variance of those weights, of an anchor's and a bearing's, and the share of it that returns with each range. */
  variance: 1,
  directionVariance: 0.2,
  drift: 2e-4,
};

/** The CUSUM tests, per measurement (fitted). */
const alarm = {
  /** What is allowed: deviations long or short, minus the log density against a perfect fit, the chance of NLOS. */
  shift: 0.7,
  slack: 2.7,
  blocked: 0.87,
  /** The weight of the last test, and the sum at which the alarm is on. */
  blockedWeight: 6,
  threshold: 5,
};

/** A cost is minus the logarithm of prior odds. */
const bank = {
  /** Hypotheses at most, the cost behind the likeliest at which one is pruned, and into how many headings one splits (cost). */
  most: 16,
  prune: 9,
  headings: 6,
  /** Seconds between branchings, and that a replay goes back at most (cost). */
  interval: 1,
  history: 3,
  /** The squared deviations within which two hypotheses are merged (fitted). */
  merge: 3,
  /** The power of the likelihood. Errors are more alike than the model says (fitted). */
  temper: 0.7,
  /** The costs of the events (fitted). A relocation's falls to the least as far as the newest round speaks for it. */
  poorRadio: 2,
  readmitted: 1,
  airborne: 5,
  anchorFault: 7,
  anchorRestored: 3,
  relocated: 10,
  leastRelocated: 4,
  /** Metres of deviation by which a shove moves the chair, and a fault changes an anchor's bias (fitted). */
  displacement: 0.4,
  anchorStep: 0.7,
  /** A fault is at least so many times the multipath error (fitted). */
  leastFault: 5,
  /** Metres outside the court from which a place is rare, and the most that it costs per second (motion). */
  offCourt: 6,
  offCourtCost: 2,
  /** The cost per second and (m/s)^2 of reversing that no wheel shows (motion). */
  reversing: 1,
};

/** `step` is the seconds in one step of the filter, at most (cost). */
const ALL = { step: 0.05, calibration, noise, motion, rest, radio, nlos, alarm, bank };

export const PARAMETERS: DeepReadonly<typeof ALL> = ALL;
