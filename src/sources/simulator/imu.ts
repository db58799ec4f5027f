/** A six-axis sensor as a point on a rigid body. Vectors are in the chair's frame: x forward, y left and z up. */
import type { Random } from '../../math/random.js';
import type { GyroSensor, ImuSample } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
import { roundTo, toDegrees, toRadians } from '../../model/units.js';
import { STEP, type Body, type ChairState } from './body.js';
import { GYRO_ERRORS, spinOf, type GyroOptions } from './gyro.js';
import { cross, dot, plus, rotate, times, type Vector } from './vector.js';

const GRAVITY = 9.81;
const FORWARD: Vector = [1, 0, 0];
const LEFT: Vector = [0, 1, 0];
const UP: Vector = [0, 0, 1];

/** Radians by which a sensor is strapped on askew, as a standard deviation. */
const TILT = toRadians(3);

/** Radians by which the frame rears up for each m/s^2 of a push. */
const PITCH = 0.003;

/** The errors of one triad of axes, as standard deviations at noise 1. */
interface TriadErrors {
  readonly bias: number;
  readonly scale: number;
  readonly white: number;
  /** For each m/s of speed. */
  readonly vibration: number;
}

const ACCELEROMETER: TriadErrors = { bias: 0.08, scale: 0.005, white: 0.03, vibration: 0.3 };
const GYROSCOPE: TriadErrors = { ...GYRO_ERRORS, white: toRadians(0.3), vibration: toRadians(0.8) };

/** Most of a vibration swings back in the next sample. This share does not, as through aliasing. */
const LASTING = 0.3;

/** Knocks from casters and hands: how many there are for each metre, and how many times the vibration they are. */
const KNOCKS = { perMetre: 1.5, size: 10 };

/** Where a sensor sits, when its wheel is at angle 0. */
interface Mounting {
  /** From the axle's midpoint to a point on the axis that the sensor turns about. */
  readonly hub: Vector;
  /** That axis: up for the frame, and along the axle to the left for a wheel. */
  readonly axis: Vector;
  /** From the hub to the sensor. */
  readonly arm: Vector;
  /** The sensor's own x, y and z. */
  readonly axes: readonly [Vector, Vector, Vector];
}

/** Any of the sensor's six faces looks along `axis`, a little askew, and the sensor is turned at any angle about it. */
function anyAxes(axis: Vector, random: Random): Mounting['axes'] {
  const anyAcross = (): Vector => rotate(FORWARD, axis, random.uniform(0, 2 * Math.PI));
  const [across, hinge, tilt] = [anyAcross(), anyAcross(), random.normal(0, TILT)];
  const a = rotate(times(axis, random.chance(0.5) ? 1 : -1), hinge, tilt);
  const b = rotate(across, hinge, tilt);
  const c = cross(a, b);
  const order = random.uniform(0, 3);
  return order < 1 ? [a, b, c] : order < 2 ? [b, c, a] : [c, a, b];
}

function anyMounting(
  sensor: GyroSensor,
  { wheelRadius, trackWidth, camberDeg }: Chair,
  random: Random,
): Mounting {
  if (sensor === 'frame') {
    const arm: Vector = [random.uniform(-0.1, 0.15), random.uniform(-0.1, 0.1), 0];
    return { hub: [0, 0, 0], axis: UP, arm, axes: anyAxes(UP, random) };
  }
  const [side, camber] = [sensor === 'left' ? 1 : -1, toRadians(camberDeg)];
  const axis: Vector = [0, Math.cos(camber), side * Math.sin(camber)];
  const hub: Vector = [0, side * (trackWidth / 2 - wheelRadius * Math.sin(camber)), 0];
  const spoke = rotate(times(FORWARD, random.uniform(0.02, 0.07)), axis, random.uniform(0, 2 * Math.PI));
  return { hub, axis, arm: plus(spoke, times(axis, side * 0.03)), axes: anyAxes(axis, random) };
}

/** Adds a triad's errors to what it should read. `shaking` is in m/s. */
function flawedTriad(
  errors: TriadErrors,
  noise: number,
  random: Random,
): (value: Vector, shaking: number) => Vector {
  const flawedAxis = (): ((value: number, shaking: number) => number) => {
    const [bias, scale] = [random.normal(0, noise * errors.bias), random.normal(1, noise * errors.scale)];
    let swing = 0;
    return (value, shaking) => {
      const back = (1 - LASTING) * swing;
      swing = errors.vibration * shaking * random.roughlyNormal();
      return scale * value + bias + noise * (errors.white * random.roughlyNormal() + swing - back);
    };
  };
  const [x, y, z] = [flawedAxis(), flawedAxis(), flawedAxis()];
  return (value, shaking) => [x(value[0], shaking), y(value[1], shaking), z(value[2], shaking)];
}

/** The acceleration of a point of a turning body, less that of the point from which `arm` leads to it. */
const swung = (arm: Vector, rate: Vector, change: Vector): Vector =>
  plus(cross(change, arm), cross(rate, cross(rate, arm)));

/** What an accelerometer at the axle's midpoint would feel, along level axes. */
function specificForce({ speed, yawRate, heading }: ChairState, { before, now }: Body): Vector {
  const slide = rotate([now.slideX - before.slideX, now.slideY - before.slideY, 0], UP, -heading);
  return [(now.speed - before.speed + slide[0]) / STEP, speed * yawRate + slide[1] / STEP, GRAVITY];
}

/** An IMU with its own mounting, biases, scale errors and noise. */
export function simulatedImu(
  options: GyroOptions,
  body: Body,
): (time: number, state: ChairState) => ImuSample {
  const { athlete, sensor, chair, noise, random } = options;
  const { hub, axis, arm, axes } = anyMounting(sensor, chair, random);
  const [gyroscope, accelerometer] = [
    flawedTriad(GYROSCOPE, noise, random),
    flawedTriad(ACCELEROMETER, noise, random),
  ];
  const spinAt = sensor === 'frame' ? () => 0 : spinOf(sensor, chair);
  const pitch = sensor === 'frame' ? -noise * PITCH : 0;
  const { before, now } = body;
  let last = { time: 0, spin: 0, angle: 0 };

  return (time, state) => {
    const [spin, elapsed] = [spinAt(state), time - last.time];
    const angle = last.angle + ((last.spin + spin) / 2) * elapsed;
    last = { time, spin, angle };

    const turn: Vector = [
      (now.roll - before.roll) / STEP,
      (pitch * (now.lean - before.lean)) / STEP,
      state.yawRate,
    ];
    const turnChange = times(UP, (now.yawRate - before.yawRate) / STEP);
    const rate = plus(turn, times(axis, spin));
    const spinChange = plus(
      times(axis, (spinAt(now) - spinAt(before)) / STEP),
      times(cross(turn, axis), spin),
    );
    const atAxle = rotate(
      rotate(specificForce(state, body), FORWARD, -state.roll),
      LEFT,
      -pitch * state.lean,
    );
    const atHub = plus(atAxle, swung(hub, turn, turnChange));
    const force = plus(atHub, swung(rotate(arm, axis, angle), rate, plus(turnChange, spinChange)));

    const alongAxes = (vector: Vector): Vector => {
      const unspun = rotate(vector, axis, -angle);
      return [dot(unspun, axes[0]), dot(unspun, axes[1]), dot(unspun, axes[2])];
    };
    const speed = Math.abs(state.speed) + (Math.abs(state.yawRate) * chair.trackWidth) / 2;
    const shaking = random.chance(KNOCKS.perMetre * speed * elapsed) ? KNOCKS.size * speed : speed;
    const [g, a] = [gyroscope(alongAxes(rate), shaking), accelerometer(alongAxes(force), shaking)];
    const stepped = (value: number): number => toRadians(roundTo(toDegrees(value), 2));
    const [gx, gy, gz] = [stepped(g[0]), stepped(g[1]), stepped(g[2])];
    return {
      kind: 'imu',
      time,
      athlete,
      sensor,
      gx,
      gy,
      gz,
      ax: roundTo(a[0], 3),
      ay: roundTo(a[1], 3),
      az: roundTo(a[2], 3),
    };
  };
}
