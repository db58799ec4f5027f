import { Random } from '../../math/random.js';
import type { Athlete, Point } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import { Body, STEP_RATE } from './body.js';
import { IncidentRunner } from './incident-runner.js';
import { Game } from './game.js';
import { LockUps } from './lock-up.js';
import type { MatchSettings } from './options.js';
import { SimulatedAthlete } from './simulated-athlete.js';
import type { Script, Start } from './script.js';
import { TOUCHING, isBumping } from './traffic.js';

/** A simulated athlete has every detail. */
export type FullAthlete = Athlete & Required<Pick<Athlete, 'name' | 'team' | 'tag' | 'chair'>>;

const PURPOSES = ['chair', 'play', 'skids', 'build', 'radio', 'anchor', 'frame', 'left', 'right'] as const;

/** These have streams below zero: a longer list above would change the game that each seed gives. */
const MORE_PURPOSES = { 'lock-ups': -1000, 'short-ranges': -2000 } as const;

/** Random numbers of their own for each purpose and athlete, so that changing one option changes nothing else. */
export function randomFor(
  seed: number,
  purpose: (typeof PURPOSES)[number] | keyof typeof MORE_PURPOSES,
  index: number,
): Random {
  if (purpose === 'lock-ups' || purpose === 'short-ranges')
    return new Random(seed, MORE_PURPOSES[purpose] - index);
  return new Random(seed, 1 + index * PURPOSES.length + PURPOSES.indexOf(purpose));
}

/** Basketball shirts are numbered from 4. */
const FIRST_NUMBER = 4;

/** Steps between an athlete's decisions. */
const REACTION_STEPS = 5;

/** The athletes as their recording.json describes them. The teams take turns. */
export function athletesFor({ athletes, squad, seed }: MatchSettings): FullAthlete[] {
  return Array.from({ length: athletes }, (_, index) => {
    const random = randomFor(seed, 'chair', index);
    const centimetres = (low: number, high: number): number => roundTo(random.uniform(low, high), 2);
    const given = squad[index];
    const id = given?.id ?? String(FIRST_NUMBER + index);
    return {
      id,
      name: given?.name ?? `No. ${id}`,
      team: given?.team ?? (index % 2 === 0 ? 'home' : 'away'),
      tag: given?.tag ?? { x: centimetres(-0.26, -0.18), y: 0, z: centimetres(0.62, 0.78) },
      chair: given?.chair ?? {
        wheelRadius: centimetres(0.3, 0.34),
        trackWidth: centimetres(0.74, 0.88),
        camberDeg: Math.round(random.uniform(15, 20)),
      },
    };
  });
}

/** A spot well clear of the others or, in a crowd, the clearest of many. */
function freeSpot(draw: () => Point, taken: readonly Point[]): Point {
  let best = { spot: draw(), room: -1 };
  for (let tries = 0; tries < 100 && best.room < 2 * TOUCHING; tries++) {
    const spot = draw();
    const room = Math.min(...taken.map(({ x, y }) => Math.hypot(x - spot.x, y - spot.y)));
    if (room > best.room) best = { spot, room };
  }
  return best.spot;
}

function placed(body: Body, start: Omit<Start, 'athlete'>, spot: Point, random: Random): Body {
  const anyHeading = random.uniform(-Math.PI, Math.PI);
  const { x = spot.x, y = spot.y, heading = anyHeading, speed = 0 } = start;
  Object.assign(body.now, { x, y, heading, speed });
  body.remember();
  return body;
}

/** The athletes on the court. */
export interface Squad {
  readonly members: readonly { readonly athlete: FullAthlete; readonly body: Body }[];
  /** Moves everyone through the step with this number. */
  readonly step: (step: number) => void;
}

/** Puts the athletes on the court. */
export function createSquad(settings: MatchSettings, { starts = [], incidents = [] }: Script): Squad {
  const { seed, venue, noise } = settings;
  const game = new Game(venue, new Random(seed));
  const taken: Point[] = starts.flatMap(({ x, y }) => (x === undefined || y === undefined ? [] : [{ x, y }]));
  const members = athletesFor(settings).map((athlete, index) => {
    const random = randomFor(seed, 'play', index);
    const start = starts.find((given) => given.athlete === athlete.id);
    const spot = freeSpot(() => game.anySpot(index % 2, random), taken);
    const body = placed(new Body(random), start ?? {}, spot, random);
    taken.push(body.now);
    return { athlete, body, random, hold: start ? (start.hold ?? 2) : random.uniform(0.3, 1.2) };
  });

  const actors = members.map(({ athlete, body, random, hold }, index) => {
    const others = members.map((member) => member.body.now).filter((chair) => chair !== body.now);
    const lane = (Math.floor(index / 2) + 0.5) / Math.ceil(members.length / 2);
    const role = { team: index % 2, lane, opponent: members[index ^ 1]?.body.now, others };
    const runner = new IncidentRunner({
      body,
      incidents: incidents.filter((incident) => incident.athlete === athlete.id),
      trackWidth: athlete.chair.trackWidth,
      middle: game.middle,
      noise,
      random: randomFor(seed, 'skids', index),
    });
    const lockUps = new LockUps(body, Math.min(noise, 1), randomFor(seed, 'lock-ups', index));
    return { body, others, runner, lockUps, player: new SimulatedAthlete(body, role, game, random, hold) };
  });

  function step(number: number): void {
    const time = number / STEP_RATE;
    if (number % REACTION_STEPS === 0) {
      game.advance(time);
      for (const { player } of actors) player.decide(time);
    }
    for (const { body, others, runner, lockUps } of actors) {
      body.bumping = isBumping(body.now, others);
      runner.step(time);
      lockUps.step();
    }
  }
  return { members, step };
}
