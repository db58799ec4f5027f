/** The default tracker's motion models. Each has a form for a known heading and one for a heading vector. */
import type { MotionModel } from '../../filter/models.js';
import type { DeadReckoning } from './dead-reckoning.js';
import * as S from './state.js';

/** What the models share: the step that they are to take. */
export interface Step {
  dt: number;
  readonly wheels: DeadReckoning;
  /** The wheel scale that is assumed while the heading is a vector, whose length takes up any error in it. */
  assumedScale: number;
}

function model(reads: number[], writes: number[], evaluate: MotionModel['evaluate']): MotionModel {
  return { reads, writes, size: writes.length, evaluate };
}

function turnOf(s: Float64Array, { dt, wheels }: Step): number {
  return wheels.turn * (1 + s[S.GYRO_SCALE]!) - s[S.GYRO_BIAS]! * dt + s[S.VEER]! * wheels.distance;
}

const TURN_STATES = [S.GYRO_BIAS, S.GYRO_SCALE, S.VEER];

/** Writes the vector (x, y) turned by an angle. */
function rotate(x: number, y: number, cos: number, sin: number, out: Float64Array, at: number): void {
  out[at] = cos * x - sin * y;
  out[at + 1] = sin * x + cos * y;
}

/** The chair rolls along an arc, as the wheels say. */
export function rolling(step: Step): MotionModel {
  return model(
    [S.HEADING, ...TURN_STATES, S.WHEEL_SCALE, S.WHEEL_BIAS, S.SWING, S.X, S.Y],
    [S.X, S.Y, S.HEADING],
    (s, out) => {
      const { dt, wheels } = step;
      const turn = turnOf(s, step);
      const arc =
        wheels.distance * (1 + s[S.WHEEL_SCALE]!) - s[S.WHEEL_BIAS]! * dt + s[S.SWING]! * wheels.turn;
      const chord = arc * (1 - (turn * turn) / 24);
      const midway = s[S.HEADING]! + turn / 2;
      out[0] = s[S.X]! + chord * Math.cos(midway);
      out[1] = s[S.Y]! + chord * Math.sin(midway);
      out[2] = s[S.HEADING]! + turn;
    },
  );
}

/**
 * The same with the heading as a vector. The position is linear in that vector, so the filter finds it from any
 * start, which it cannot do with an angle that may be half a turn off.
 */
export function rollingUnknownWay(step: Step): MotionModel {
  const writes = [S.X, S.Y, S.HEADING, S.HEADING_SINE];
  return model([...writes, ...TURN_STATES], writes, (s, out) => {
    const half = turnOf(s, step) / 2;
    const cos = Math.cos(half);
    const sin = Math.sin(half);
    const distance = step.wheels.distance * step.assumedScale;
    rotate(s[S.HEADING]!, s[S.HEADING_SINE]!, cos, sin, out, 2);
    out[0] = s[S.X]! + distance * out[2]!;
    out[1] = s[S.Y]! + distance * out[3]!;
    rotate(out[2]!, out[3]!, cos, sin, out, 2);
  });
}

/** Moves the position by the velocity while the frame's gyro, if there is one, turns that. */
function glide(s: Float64Array, dt: number, cos: number, sin: number, out: Float64Array): void {
  rotate(s[S.VX]!, s[S.VY]!, cos, sin, out, 2);
  out[0] = s[S.X]! + (dt * (s[S.VX]! + out[2]!)) / 2;
  out[1] = s[S.Y]! + (dt * (s[S.VY]! + out[3]!)) / 2;
}

/** Without wheels the velocity is a state. The frame's gyro keeps the heading that was found with them. */
export function coasting(step: Step): MotionModel {
  const writes = [S.X, S.Y, S.VX, S.VY, S.HEADING];
  return model([...writes, ...TURN_STATES], writes, (s, out) => {
    const turn = turnOf(s, step);
    glide(s, step.dt, Math.cos(turn), Math.sin(turn), out);
    out[4] = s[S.HEADING]! + turn;
  });
}

/** Seconds in which the heading vector forgets its past when no gyro turns it. */
const HEADING_MEMORY = 0.3;
/** M/s at which it is an even bet whether a chair faces the way it moves: slower than that, it may be reversing. */
const FORWARD_SPEED = 0.8;

/** The share of the heading vector that this step replaces. */
export function headingFade({ dt, wheels }: Step): number {
  return wheels.turning ? 0 : dt / (dt + HEADING_MEMORY);
}

/**
 * Without wheels and without a heading. The heading vector then only places the axle relative to the antenna.
 * Unless the frame's gyro turns it, it leans towards the direction of travel.
 */
export function coastingUnknownWay(step: Step): MotionModel {
  const writes = [S.X, S.Y, S.VX, S.VY, S.HEADING, S.HEADING_SINE];
  return model(writes, writes, (s, out) => {
    const cos = Math.cos(step.wheels.turn);
    const sin = Math.sin(step.wheels.turn);
    glide(s, step.dt, cos, sin, out);
    rotate(s[S.HEADING]!, s[S.HEADING_SINE]!, cos, sin, out, 4);
    const squared = out[2]! ** 2 + out[3]! ** 2;
    const lean = Math.sqrt(squared) / (squared + FORWARD_SPEED ** 2);
    const fade = headingFade(step);
    out[4] = out[4]! + fade * (lean * out[2]! - out[4]!);
    out[5] = out[5]! + fade * (lean * out[3]! - out[5]!);
  });
}

/** Turns the heading vector, which points near `about`, into an angle and a length. */
export function toAngle(about: number): MotionModel {
  const [cos, sin] = [Math.cos(about), Math.sin(about)];
  return model([S.HEADING, S.HEADING_SINE], [S.HEADING, S.HEADING_SINE], (s, out) => {
    rotate(s[S.HEADING]!, s[S.HEADING_SINE]!, cos, -sin, out, 0);
    const length = Math.hypot(out[0]!, out[1]!);
    out[0] = about + Math.atan2(out[1]!, out[0]!);
    out[1] = length;
  });
}

export const TO_VECTOR = model([S.HEADING], [S.HEADING, S.HEADING_SINE], (s, out) => {
  out[0] = Math.cos(s[S.HEADING]!);
  out[1] = Math.sin(s[S.HEADING]!);
});

/** Hands the wheels' last speed over to the velocity states. */
export function toVelocity(speed: number, heading: 'angle' | 'vector'): MotionModel {
  return model([S.HEADING, S.HEADING_SINE], [S.VX, S.VY], (s, out) => {
    out[0] = speed * (heading === 'angle' ? Math.cos(s[S.HEADING]!) : s[S.HEADING]!);
    out[1] = speed * (heading === 'angle' ? Math.sin(s[S.HEADING]!) : s[S.HEADING_SINE]!);
  });
}
