import { playingArea, type Area } from '../../model/area.js';
import type { Random } from '../../math/random.js';
import type { Point, Venue } from '../../model/setup.js';
import { clamp } from '../../model/units.js';

/** Metres from the lines to the nearest spot that anyone makes for. */
const MARGIN = 1.2;

/** Seconds that a team keeps the ball, and that a whistle stops the game. */
const POSSESSION = [13, 22] as const;
const STOPPAGE = [3, 6] as const;

/** How often a possession ends in a whistle. */
const WHISTLES = 0.25;

/** Metres that a defender keeps from the attacker, on the side of the goal. */
const MARKING = 2;

/** The run of play: which end it is at, whether it is stopped, and where that puts an athlete. */
export class Game {
  readonly area: Area;
  readonly middle: Point;
  /** The team with the ball, 0 or 1. */
  attackers = 0;
  stopped = false;
  /** What the ball's team makes for: the basket, the goal line, or the net. */
  goal: Point;
  readonly #hasNet: boolean;
  readonly #random: Random;
  #until: number;

  constructor(venue: Venue, random: Random) {
    const area = (this.area = playingArea(venue));
    this.middle = { x: (area.minX + area.maxX) / 2, y: (area.minY + area.maxY) / 2 };
    this.#hasNet = venue.court === 'tennis';
    this.#random = random;
    this.#until = random.uniform(...POSSESSION);
    this.goal = this.#goalOfAttack();
  }

  /** Moves the game on to a time. */
  advance(time: number): void {
    if (time < this.#until) return;
    this.stopped = !this.stopped && this.#random.chance(WHISTLES);
    this.#until =
      time + (this.stopped ? this.#random.uniform(...STOPPAGE) : this.#random.uniform(...POSSESSION));
    if (this.stopped) return;
    this.attackers = 1 - this.attackers;
    this.goal = this.#goalOfAttack();
  }

  /** Where a team may go: the court, or its side of the net. */
  areaOf(team: number): Area {
    if (!this.#hasNet) return this.area;
    return team === 0 ? { ...this.area, maxX: this.middle.x } : { ...this.area, minX: this.middle.x };
  }

  /** Whether a team follows its opponents rather than choosing its own spots. */
  isDefending(team: number): boolean {
    return !this.#hasNet && team !== this.attackers;
  }

  /** Any place that a team may be in. */
  anySpot(team: number, random: Random): Point {
    const { minX, minY, maxX, maxY } = inset(this.areaOf(team));
    return { x: random.uniform(minX, maxX), y: random.uniform(minY, maxY) };
  }

  /** A place on an arc round the goal. `lane`, from 0 to 1, spreads a team from one side line to the other. */
  attackingSpot(team: number, lane: number, random: Random): Point {
    if (this.#hasNet) return this.anySpot(team, random);
    const { minX, minY, maxX, maxY } = this.area;
    const angle = clamp(2.6 * (lane - 0.5) + random.normal(0, 0.45), -1.5, 1.5);
    const reach = random.uniform(0.3, 1);
    const outward = Math.sign(this.middle.x - this.goal.x);
    return within(this.area, {
      x: this.goal.x + outward * reach * 0.36 * (maxX - minX) * Math.cos(angle),
      y: this.goal.y + reach * 0.48 * (maxY - minY) * Math.sin(angle),
    });
  }

  /** The place between an attacker and the goal, and never far out of the defended half. */
  markingSpot(attacker: Point): Point {
    const [dx, dy] = [attacker.x - this.goal.x, attacker.y - this.goal.y];
    const distance = Math.hypot(dx, dy) || 1;
    const share = clamp(distance - MARKING, 0, 0.25 * (this.area.maxX - this.area.minX)) / distance;
    return within(this.area, { x: this.goal.x + share * dx, y: this.goal.y + share * dy });
  }

  #goalOfAttack(): Point {
    const toGoal = this.#hasNet ? 0 : 0.44 * (this.area.maxX - this.area.minX);
    return { x: this.middle.x + (this.attackers === 0 ? toGoal : -toGoal), y: this.middle.y };
  }
}

function inset({ minX, minY, maxX, maxY }: Area): Area {
  const margin = Math.min(MARGIN, (maxX - minX) / 4, (maxY - minY) / 4);
  return { minX: minX + margin, minY: minY + margin, maxX: maxX - margin, maxY: maxY - margin };
}

function within(area: Area, { x, y }: Point): Point {
  const { minX, minY, maxX, maxY } = inset(area);
  return { x: clamp(x, minX, maxX), y: clamp(y, minY, maxY) };
}
