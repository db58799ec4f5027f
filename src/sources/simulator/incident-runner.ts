import type { Random } from '../../math/random.js';
import type { Point } from '../../model/setup.js';
import { STEP, type Body } from './body.js';
import { beginIncident, skid, type IncidentMotion } from './incident-motions.js';
import { durationOf, type Incident } from './script.js';

/** M/s^2 past which a tyre may lose its grip. */
const GRIP = 3.5;

/** Skids per second of such braking or pushing. */
const SKID_RATE = 0.4;

/** What an `IncidentRunner` needs to know. */
export interface IncidentRunnerOptions {
  readonly body: Body;
  readonly incidents: readonly Incident[];
  readonly trackWidth: number;
  readonly middle: Point;
  /** Scales the skids that come by themselves. */
  readonly noise: number;
  readonly random: Random;
}

/** Moves one chair step by step, through its scripted incidents and the skids that hard play brings. */
export class IncidentRunner {
  readonly #options: IncidentRunnerOptions;
  readonly #script: Incident[];
  #motion: IncidentMotion | undefined;
  #scripted = false;
  #steps = 0;
  #done = 0;

  constructor(options: IncidentRunnerOptions) {
    this.#options = options;
    this.#script = options.incidents.toSorted((a, b) => a.time - b.time);
  }

  /** Takes the chair through the step that starts at a time. */
  step(time: number): void {
    const { body } = this.#options;
    body.remember();
    if (!this.#scripted) this.#beginScripted(time);
    if (!this.#motion && Math.abs(body.acceleration) > GRIP) this.#riskSkid();
    if (!this.#motion) {
      body.roll();
      return;
    }
    this.#motion(++this.#done / this.#steps);
    if (this.#done === this.#steps) [this.#motion, this.#scripted] = [undefined, false];
  }

  #beginScripted(time: number): void {
    const incident = this.#script[0];
    if (!incident || incident.time > time) return;
    const { body, trackWidth, middle } = this.#options;
    this.#script.shift();
    this.#scripted = true;
    body.now.leftSlip = body.now.rightSlip = 0;
    this.#begin(beginIncident(incident, body, trackWidth, middle), durationOf(incident));
  }

  #riskSkid(): void {
    const { body, noise, random } = this.#options;
    if (!random.chance(SKID_RATE * STEP)) return;
    const wheels = random.chance(0.2) ? 'both' : random.chance(0.5) ? 'left' : 'right';
    const severity = Math.min(1, noise * random.uniform(0.2, 0.7));
    this.#begin(skid(body, wheels, severity), random.uniform(0.15, 0.4));
  }

  #begin(motion: IncidentMotion, seconds: number): void {
    this.#motion = motion;
    this.#steps = Math.max(1, Math.round(seconds / STEP));
    this.#done = 0;
  }
}
