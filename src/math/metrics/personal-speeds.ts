import type { PersonalSpeeds } from '../../model/report.js';
import type { Athlete, Setup } from '../../model/setup.js';
import type { Thresholds } from '../../model/thresholds.js';
import { roundTo } from '../../model/units.js';

/** Mean peak speeds of rugby players in m/s, by class (Rhodes and others, 2015; 75 players). */
const RUGBY_TOP_SPEEDS = new Map([
  [0.5, 2.99],
  [1, 3.44],
  [1.5, 3.44],
  [2, 3.67],
  [2.5, 3.67],
  [3, 3.82],
  [3.5, 3.82],
]);

function topSpeedOf({ topSpeed, classification = '' }: Athlete, { court }: Setup): PersonalSpeeds['top'] {
  if (topSpeed !== undefined) return { speed: topSpeed, source: 'athlete' };
  const speed = RUGBY_TOP_SPEEDS.get(Number.parseFloat(classification.replace(',', '.')));
  return court === 'rugby' && speed !== undefined ? { speed, source: 'class' } : undefined;
}

/** The speeds that an athlete is measured against. `sprintSpeed`, where the user gave one, holds for everyone. */
export function personalSpeeds(
  athlete: Athlete,
  setup: Setup,
  thresholds: Thresholds,
  sprintSpeed: number | undefined,
): PersonalSpeeds {
  const top = topSpeedOf(athlete, setup);
  const relative = top !== undefined && sprintSpeed === undefined;
  const sprint = relative ? roundTo((top.speed * thresholds.sprintPercent) / 100, 2) : thresholds.sprintSpeed;
  return { top, sprint, relative };
}
