/** How a hypothesis moves through one step. docs/method.md has the equations. */
import { clamp } from '../../../model/units.js';
import { Linearisation } from '../../filter/linearisation.js';
import { MAX_HEADING_SD } from '../tracker.js';
import { ANY_HEADING, NOISE, type Hypothesis } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { HEADING, HEIGHT, IMU, SLIP, SPEED, VX, VY, WHEEL, X, Y, YAW } from './state-layout.js';
import { WHEEL_SPEED } from './wheel-speed.js';

const M = PARAMETERS.motion;
const line = new Linearisation();

export const knowsHeading = ({ filter }: Hypothesis): boolean =>
  filter.covariance(HEADING, HEADING) <= MAX_HEADING_SD ** 2;

/** Makes a hypothesis follow the antenna as a free point, from the velocity that it has. */
export function release(hypothesis: Hypothesis, mode: 'free' | 'turning'): void {
  const { filter } = hypothesis;
  if (hypothesis.mode === 'chair') {
    filter.reset(VX, hypothesis.vx, (M.anySpeed / 2) ** 2);
    filter.reset(VY, hypothesis.vy, (M.anySpeed / 2) ** 2);
  }
  filter.reset(HEADING, 0, ANY_HEADING);
  hypothesis.setMode(mode);
}

/** The variance that a velocity gains per second, besides the learnt one: unheard, a sprint or a stop may begin. */
const manoeuvre = ({ unheard }: MotionInput): number => (unheard ? M.manoeuvre : 0);

/** The radians that the chair turns in a step, by the calibrated yaw rate. */
function turnOf({ filter: { x }, layout: { yaw } }: Hypothesis, { turn, dt, speed }: MotionInput): number {
  return turn * (1 + x[yaw + YAW.scale]!) - x[yaw + YAW.bias]! * dt + x[yaw + YAW.perMetre]! * speed * dt;
}

function turnHeading(hypothesis: Hypothesis, input: MotionInput, turn: number): void {
  const { filter, layout } = hypothesis;
  const { dt, speed, overdue } = input;
  const { yaw } = layout;
  line
    .clear()
    .add(HEADING, 1)
    .add(yaw + YAW.scale, input.turn)
    .add(yaw + YAW.bias, -dt)
    .add(yaw + YAW.perMetre, speed * dt);
  hypothesis.replace(HEADING, filter.x[HEADING]! + turn, line);
  const held = M.heldYawAcceleration ** 2 * overdue ** 3 * dt;
  const distance = Math.abs(speed) * dt;
  if (input.yaw === 'wheels') {
    hypothesis.addNoise(NOISE.wheelTurning, HEADING, HEADING, Math.abs(turn) + distance, held);
  } else {
    hypothesis.addNoise(
      NOISE.turning,
      HEADING,
      HEADING,
      Math.abs(turn) + M.turnPerMetre * distance + M.turnPerSecond * dt,
      held,
    );
  }
}

/** Turns the vector in a state and the next one, as three shears that each change one state. */
export function rotate(hypothesis: Hypothesis, first: number, angle: number): void {
  const { x } = hypothesis.filter;
  for (let k = 0; k < 3; k++) {
    const state = first + (k % 2);
    const other = first + 1 - (k % 2);
    const by = k === 1 ? Math.sin(angle) : -Math.tan(angle / 2);
    hypothesis.replace(state, x[state]! + by * x[other]!, line.clear().add(state, 1).add(other, by));
  }
}

/** The antenna keeps its velocity, which the gyro turns if it is trusted. */
function glide(hypothesis: Hypothesis, input: MotionInput): void {
  const { filter } = hypothesis;
  const { dt } = input;
  if (hypothesis.mode === 'turning') {
    const turn = turnOf(hypothesis, input);
    turnHeading(hypothesis, input, turn);
    rotate(hypothesis, VX, clamp(turn, -1, 1));
  }
  const known = manoeuvre(input);
  for (let position = X; position <= Y; position++) {
    const velocity = position - X + VX;
    hypothesis.replace(
      position,
      filter.x[position]! + dt * filter.x[velocity]!,
      line.clear().add(position, 1).add(velocity, dt),
    );
    hypothesis.addNoise(NOISE.acceleration, position, position, dt ** 3 / 3, (known * dt ** 3) / 3);
    hypothesis.addNoise(NOISE.acceleration, position, velocity, dt ** 2 / 2, (known * dt ** 2) / 2);
    hypothesis.addNoise(NOISE.acceleration, velocity, velocity, dt, known * dt);
  }
  hypothesis.vx = filter.x[VX]!;
  hypothesis.vy = filter.x[VY]!;
}

/** The forward speed follows the accelerometer. Without one it wanders. */
function accelerate(hypothesis: Hypothesis, input: MotionInput): void {
  const { filter, layout } = hypothesis;
  const { imu, dt } = input;
  if (imu) {
    const at = layout.imu;
    line
      .clear()
      .add(SPEED, 1)
      .add(at + IMU.cos, imu.x)
      .add(at + IMU.sin, imu.y)
      .add(at + IMU.bias, -imu.seconds);
    line.add(at + IMU.ahead, imu.centripetal).add(at + IMU.left, imu.tangential);
    const speed = line.times(filter.x, 0);
    hypothesis.speedLead = (speed - filter.x[SPEED]!) / 2;
    line.residual =
      (M.accelerometer +
        M.vibration * ((speed - filter.x[SPEED]!) / dt) ** 2 +
        M.heldAcceleration ** 2 * input.overdue) *
      dt;
    hypothesis.replace(SPEED, speed, line);
    return;
  }
  const most = (M.heldAcceleration * dt) / 2;
  hypothesis.speedLead = clamp(input.endSpeed - input.speed, -most, most);
  if (input.rolling) filter.addNoise(SPEED, SPEED, M.wheelAcceleration * dt);
  else hypothesis.addNoise(NOISE.thrust, SPEED, SPEED, dt, manoeuvre(input) * dt);
}

/**
 * The slip decays, and its noise grows with its size and with any change of the wheels' speed that the chair cannot
 * have made. So a gripping wheel gives the speed, and a locked one is carried by the slip until it grips again.
 */
function slip(hypothesis: Hypothesis, input: MotionInput): void {
  const { filter } = hypothesis;
  const { dt, speed } = input;
  const size = filter.x[SLIP]! ** 2 + filter.covariance(SLIP, SLIP);
  const kept = Math.exp(-dt / M.slipSeconds);
  line.clear().add(SLIP, kept).residual = (M.slipFloor + M.slipGrowth * kept * size) * dt;
  hypothesis.replace(SLIP, kept * filter.x[SLIP]!, line);
  const variance =
    filter.covariance(SPEED, SPEED) - 2 * filter.covariance(SPEED, SLIP) + filter.covariance(SLIP, SLIP);
  const jump = (speed - filter.x[SPEED]! + filter.x[SLIP]!) ** 2 - M.grip ** 2 * variance;
  if (jump > 0) filter.addNoise(SLIP, SLIP, jump);
}

/** The chair rolls along an arc, and carries the antenna round with it. */
function roll(hypothesis: Hypothesis, input: MotionInput, anyHeading: boolean): void {
  const { filter, layout, tag } = hypothesis;
  const { dt, rolling, overdue } = input;
  const { x } = filter;
  const { wheel } = layout;
  const turn = turnOf(hypothesis, input);
  const scale = rolling ? 1 + x[wheel + WHEEL.scale]! : 1;
  const measured = x[SPEED]! * dt;
  const arc =
    scale * measured + (rolling ? x[wheel + WHEEL.perRadian]! * input.turn - x[wheel + WHEEL.bias]! * dt : 0);
  const swing = 2 * Math.sin(turn / 2);
  const forward = arc * (1 - (turn * turn) / 24) - swing * tag.y;
  const left = swing * tag.x;
  const distance = Math.sqrt(forward * forward + left * left);
  if (anyHeading) {
    // The chair has hardly moved, or it would have been split by heading. Its way is unknown.
    for (let position = X; position <= Y; position++)
      filter.addNoise(
        position,
        position,
        M.restSpeed * (distance + 1e-3 * dt) + dt * dt * filter.covariance(SPEED, SPEED),
      );
    hypothesis.vx = hypothesis.vy = 0;
    turnHeading(hypothesis, input, turn);
    return;
  }
  const cos = Math.cos(x[HEADING]! + turn / 2);
  const sin = Math.sin(x[HEADING]! + turn / 2);
  const dx = cos * forward - sin * left;
  const dy = sin * forward + cos * left;
  for (let axis = X; axis <= Y; axis++) {
    const along = axis === X ? cos : sin;
    line
      .clear()
      .add(axis, 1)
      .add(HEADING, axis === X ? -dy : dx)
      .add(SPEED, along * scale * dt);
    if (rolling)
      line
        .add(wheel + WHEEL.scale, along * measured)
        .add(wheel + WHEEL.bias, -along * dt)
        .add(wheel + WHEEL.perRadian, along * input.turn);
    hypothesis.replace(axis, x[axis]! + (axis === X ? dx : dy), line);
  }
  hypothesis.vx = dx / dt;
  hypothesis.vy = dy / dt;
  turnHeading(hypothesis, input, turn);

  const metres = Math.abs(arc) + M.restSpeed * dt;
  addSlip(hypothesis, NOISE.along, cos, sin, metres, M.heldAcceleration ** 2 * overdue ** 3 * dt);
  addSlip(hypothesis, NOISE.across, -sin, cos, metres, 0);
}

/** Adds noise to the position in the direction (x, y): so many metres' worth of a learnt level, and a known part. */
function addSlip(
  hypothesis: Hypothesis,
  noise: number,
  x: number,
  y: number,
  metres: number,
  known: number,
): void {
  hypothesis.addNoise(noise, X, X, metres * x * x, known * x * x);
  hypothesis.addNoise(noise, Y, Y, metres * y * y, known * y * y);
  hypothesis.addNoise(noise, X, Y, metres * x * y, known * x * y);
}

/** Moves a hypothesis through a step. `anyHeading` is for a chair that has not yet been split by heading. */
export function move(hypothesis: Hypothesis, input: MotionInput, anyHeading: boolean): void {
  const { dt } = input;
  // Without wheels to doubt, the gyro is trusted even while the chair's way is unknown.
  const unguided = input.yaw && !input.rolling ? 'turning' : 'free';
  if (hypothesis.mode === 'chair' ? !input.yaw : hypothesis.mode !== unguided) release(hypothesis, unguided);
  if (hypothesis.mode === 'chair') {
    accelerate(hypothesis, input);
    if (input.rolling) {
      slip(hypothesis, input);
      hypothesis.update(WHEEL_SPEED, input, false);
    }
    roll(hypothesis, input, anyHeading);
  } else {
    glide(hypothesis, input);
  }
  hypothesis.travelled += Math.sqrt(hypothesis.vx ** 2 + hypothesis.vy ** 2) * dt;
  const kept = Math.exp(-dt / M.heightSeconds);
  hypothesis.replace(HEIGHT, kept * hypothesis.filter.x[HEIGHT]!, line.clear().add(HEIGHT, kept));
  hypothesis.addNoise(NOISE.height, HEIGHT, HEIGHT, 1 - kept * kept);
}
