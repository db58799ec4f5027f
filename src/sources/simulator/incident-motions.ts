import type { Point } from '../../model/setup.js';
import { clamp, wrapAngle } from '../../model/units.js';
import { STEP, type Body } from './body.js';
import type { Carry, Fall, HardStop, Incident, Shove, Skid } from './script.js';

/** Takes a chair through one step of an incident, in place of plain rolling. `progress` ends at 1. */
export type IncidentMotion = (progress: number) => void;

/** From 0 to 1 between two values of progress, starting and ending at rest. */
function ease(progress: number, from = 0, to = 1): number {
  const share = clamp((progress - from) / (to - from), 0, 1);
  return share * share * (3 - 2 * share);
}

/** From 0 up to 1 and back to 0, with the given share of the time for each slope. */
const plateau = (progress: number, slope: number): number =>
  ease(progress, 0, slope) - ease(progress, 1 - slope, 1);

/** M/s of a tyre that spins on the spot. Faster than this, a skidding wheel locks instead. */
const WHEELSPIN = 1.5;

/** M/s of a tyre that spins in the air. */
const IDLE_SPIN = 1.2;

/** Metres by which the tag drops when the chair is on its side, and rises when it is carried. */
const FALLEN_LIFT = -0.45;
const CARRIED_LIFT = 0.4;

/** A skid of the given severity: at 1 the wheels lock fully. */
export function skid(body: Body, wheels: Skid['wheels'], severity: number): IncidentMotion {
  const { now } = body;
  const locks = Math.abs(now.speed) > WHEELSPIN;
  return (progress) => {
    body.roll();
    const slip = severity * plateau(progress, 0.3) * (locks ? -now.speed : WHEELSPIN);
    if (wheels !== 'right') now.leftSlip = slip;
    if (wheels !== 'left') now.rightSlip = slip;
  };
}

function shove(body: Body, incident: Shove, middle: Point): IncidentMotion {
  const { now } = body;
  const middleIsLeft =
    (middle.y - now.y) * Math.cos(now.heading) > (middle.x - now.x) * Math.sin(now.heading);
  const { distance = middleIsLeft ? 0.6 : -0.6 } = incident;
  let done = 0;
  return (progress) => {
    body.roll();
    const slide = distance * ease(progress) - done;
    done += slide;
    body.slide(-slide * Math.sin(now.heading), slide * Math.cos(now.heading));
  };
}

/** Brings the chair to a halt within a fifth of a second. */
function halt(body: Body): void {
  body.bumping = true;
  body.wantedYawRate = 0;
  body.roll();
}

function fall(body: Body, incident: Fall): IncidentMotion {
  const { now } = body;
  const { turn = 2 } = incident;
  const spin = Math.max(Math.abs(now.speed), IDLE_SPIN);
  let turned = 0;
  return (progress) => {
    halt(body);
    const down = ease(progress, 0, 0.05) - ease(progress, 0.8, 1);
    now.lift = FALLEN_LIFT * down;
    now.roll = (Math.PI / 2) * down;
    // The upper wheel runs down slowly; the lower one drags on the floor.
    now.leftSlip = spin * down * Math.exp(-1.5 * progress);
    now.rightSlip = spin * down * Math.exp(-8 * progress);
    const twist = turn * ease(progress, 0.8, 1) - turned;
    turned += twist;
    now.heading += twist;
  };
}

/** The share of a carry that goes on stopping the chair and lifting it. */
const PICKING_UP = 0.1;

function carry(body: Body, incident: Carry, halfTrack: number): IncidentMotion {
  const { before, now } = body;
  const { to, wheels = 'still' } = incident;
  let from: Carry['to'] | undefined;
  return (progress) => {
    if (progress < PICKING_UP) halt(body);
    else {
      from ??= { x: now.x, y: now.y, heading: now.heading };
      const share = ease(progress, PICKING_UP, 1);
      body.slide(from.x + share * (to.x - from.x) - now.x, from.y + share * (to.y - from.y) - now.y);
      now.heading = from.heading + share * wrapAngle(to.heading - from.heading);
      now.yawRate = (now.heading - before.heading) / STEP;
      now.speed = 0;
    }
    const aloft = plateau(progress, PICKING_UP);
    const spin = wheels === 'spinning' ? IDLE_SPIN * Math.exp(-progress) : 0;
    now.lift = CARRIED_LIFT * aloft;
    // Off the floor, a turn no longer drives the wheels.
    now.leftSlip = aloft * (spin + now.yawRate * halfTrack);
    now.rightSlip = aloft * (0.6 * spin - now.yawRate * halfTrack);
  };
}

/** Slides straight on to a stop at the end of the incident, with the wheels locked or pulled backward. */
function hardStop(body: Body, { pull = 1, wheels = 'sliding' }: HardStop): IncidentMotion {
  const { now } = body;
  const { speed } = now;
  return (progress) => {
    body.wantedSpeed = body.wantedYawRate = body.acceleration = 0;
    body.rollAt(speed * (1 - progress));
    if (wheels === 'gripping') return;
    now.leftSlip = now.rightSlip = -plateau(progress, 0.1) * (now.speed + Math.sign(speed) * pull);
  };
}

/** Metres from a spot at which an athlete stops, and the m/s of the way there. */
const PARKED = 0.1;
const STROLL = 1.5;

/** Drives to a spot, if there is one, and stands still. */
function rest(body: Body, spot: Point | undefined): IncidentMotion {
  const { now } = body;
  let goal = spot;
  return () => {
    const [dx, dy] = goal ? [goal.x - now.x, goal.y - now.y] : [0, 0];
    if (Math.hypot(dx, dy) < PARKED) goal = undefined;
    const offCourse = goal ? wrapAngle(Math.atan2(dy, dx) - now.heading) : 0;
    body.wantedSpeed = goal ? Math.min(STROLL, Math.hypot(dx, dy)) * Math.max(0, Math.cos(offCourse)) : 0;
    body.wantedYawRate = clamp(3 * offCourse, -2, 2);
    body.roll();
  };
}

/** Begins a scripted incident on a chair with the given track width, on a court with the given middle. */
export function beginIncident(
  incident: Incident,
  body: Body,
  trackWidth: number,
  middle: Point,
): IncidentMotion {
  switch (incident.kind) {
    case 'skid':
      return skid(body, incident.wheels, 1);
    case 'hard-stop':
      return hardStop(body, incident);
    case 'rest':
      return rest(body, incident.at);
    case 'shove':
      return shove(body, incident, middle);
    case 'fall':
      return fall(body, incident);
    case 'carry':
      return carry(body, incident, trackWidth / 2);
  }
}
