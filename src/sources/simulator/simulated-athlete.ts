import type { Area } from '../../model/area.js';
import type { Random } from '../../math/random.js';
import type { Point } from '../../model/setup.js';
import { clamp, wrapAngle } from '../../model/units.js';
import type { Body, ChairState } from './body.js';
import type { Game } from './game.js';
import { courseRound, safeSpeed } from './traffic.js';

/** What an athlete is doing until `until`: making for a spot, or holding a speed while turning to a heading. */
type Move =
  | {
      readonly kind: 'drive';
      readonly until: number;
      readonly spot: Point | undefined;
      readonly pace: number;
    }
  | { readonly kind: 'hold'; readonly until: number; readonly speed: number; readonly heading: number };

/** Metres from a spot at which an athlete has arrived. */
const ARRIVED = 0.6;

/** Metres to go from which an athlete sprints. */
const FAR = 9;

/** Rad/s of a pivot on the spot. */
const FASTEST_TURN = 6.5;

/** M/s^2 sideways that a chair takes without tipping. */
const CORNERING = 4.5;

/** Rad/s of turn for each radian off course. */
const STEERING = 3.2;

/** Seconds for which an athlete puts up with being blocked before backing out. */
const PATIENCE = 0.8;

/** An athlete's place in the game. */
export interface Role {
  readonly team: number;
  /** From 0 to 1: the part of the court's width that the athlete prefers. */
  readonly lane: number;
  /** The chair to mark in defence, if the other team has one for this athlete. */
  readonly opponent: ChairState | undefined;
  /** Every other chair. */
  readonly others: readonly ChairState[];
}

/** An athlete's mind: chooses moves, and turns them into the speed and yaw rate that the body aims for. */
export class SimulatedAthlete {
  readonly #body: Body;
  readonly #role: Role;
  readonly #game: Game;
  readonly #random: Random;
  readonly #area: Area;
  #move: Move;
  #attackers: number;
  #freeAt = 0;

  /** The athlete keeps the body's speed and heading for the first `hold` seconds. */
  constructor(body: Body, role: Role, game: Game, random: Random, hold: number) {
    this.#body = body;
    this.#role = role;
    this.#game = game;
    this.#random = random;
    this.#area = game.areaOf(role.team);
    this.#attackers = game.attackers;
    this.#move = { kind: 'hold', until: hold, speed: body.now.speed, heading: body.now.heading };
  }

  /** Looks round, and tells the body what to do next. */
  decide(time: number): void {
    const turnover = this.#attackers !== this.#game.attackers;
    this.#attackers = this.#game.attackers;
    if (time >= this.#move.until || (turnover && this.#move.kind === 'drive'))
      this.#move = this.#nextMove(time);
    const move = this.#move;
    if (move.kind === 'drive') this.#drive(time, move.spot, move.pace);
    else {
      this.#freeAt = time;
      this.#steer(move.speed, move.heading - this.#body.now.heading);
    }
  }

  #nextMove(time: number): Move {
    const [game, random, { team, lane, opponent }] = [this.#game, this.#random, this.#role];
    if (game.stopped) return this.#hold(time, 1, 0, 0);
    const marks = opponent !== undefined && game.isDefending(team) && random.chance(0.7);
    const spot = marks ? undefined : game.attackingSpot(team, lane, random);
    return { kind: 'drive', until: time + random.uniform(2.5, 6), spot, pace: random.uniform() };
  }

  /** What an athlete does on arriving: back off, pivot, wait facing the goal, or go straight on. */
  #flourish(time: number): Move {
    const random = this.#random;
    const { x, y, heading } = this.#body.now;
    const choice = random.uniform();
    if (choice < 0.3) return this.#backOff(time);
    if (choice < 0.5) return this.#hold(time, 1, 0, (random.chance(0.5) ? 1 : -1) * random.uniform(2, 4.5));
    if (choice > 0.65) return this.#nextMove(time);
    const toGoal = Math.atan2(this.#game.goal.y - y, this.#game.goal.x - x);
    return this.#hold(time, random.uniform(0.8, 2.5), 0, wrapAngle(toGoal - heading));
  }

  #backOff(time: number): Move {
    const random = this.#random;
    return this.#hold(time, random.uniform(1.2, 2.2), -random.uniform(0.7, 1.6), random.normal(0, 0.7));
  }

  #hold(time: number, seconds: number, speed: number, turn: number): Move {
    return { kind: 'hold', until: time + seconds, speed, heading: this.#body.now.heading + turn };
  }

  #drive(time: number, spot: Point | undefined, pace: number): void {
    const { now, topSpeed } = this.#body;
    const { x, y } = spot ?? this.#game.markingSpot(this.#role.opponent ?? now);
    const distance = Math.sqrt((x - now.x) ** 2 + (y - now.y) ** 2);
    const course = courseRound(now, Math.atan2(y - now.y, x - now.x), distance, this.#role.others);
    const offCourse = wrapAngle(course - now.heading);
    const cruise = distance > FAR ? topSpeed * (0.55 + 0.45 * pace) : 1.3 + 1.7 * pace;
    const wanted = Math.min(Math.max(cruise, now.speed - 0.1), 0.6 + Math.sqrt(2 * distance));
    // Athletes carve wide turns at speed, and pivot when the way lies behind them.
    this.#steer(wanted * clamp(1.3 - 0.55 * Math.abs(offCourse), 0, 1), offCourse);
    if (Math.abs(now.speed) > 0.3) this.#freeAt = time;
    if (this.#game.stopped) this.#move = this.#nextMove(time);
    else if (distance < ARRIVED) this.#move = this.#flourish(time);
    else if (time - this.#freeAt > PATIENCE) this.#move = this.#backOff(time);
  }

  #steer(speed: number, turn: number): void {
    const body = this.#body;
    const direction = speed < 0 ? -1 : 1;
    const safe = speed === 0 ? 0 : safeSpeed(body.now, direction, this.#area, this.#role.others);
    const fastest = Math.min(FASTEST_TURN, CORNERING / Math.abs(body.now.speed));
    body.wantedSpeed = direction * Math.min(Math.abs(speed), safe);
    body.wantedYawRate = clamp(STEERING * turn, -fastest, fastest);
  }
}
