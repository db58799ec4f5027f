import { svg } from './dom.js';
import type { AthleteView } from './match.js';

/** One outline for each team, about 12 in radius, so that teams differ by more than colour. */
const SHAPES = [
  'M-12 0a12 12 0 1 0 24 0a12 12 0 1 0-24 0z',
  'M-8-11h16q3 0 3 3v16q0 3-3 3h-16q-3 0-3-3v-16q0-3 3-3z',
  'M-13 0l6.5-11.5h13l6.5 11.5l-6.5 11.5h-13z',
  'M0-14.5l14.5 14.5l-14.5 14.5l-14.5-14.5z',
];

/** The class that gives an athlete's colours. */
export const teamClass = ({ team }: AthleteView): string => `team-${team % SHAPES.length}`;

/** What fits on a chair: a short id whole, and of a long one its closing number or its start. */
function shirtText(id: string): string {
  const characters = Array.from(id);
  return characters.length <= 3 ? id : (/\d{1,3}$/.exec(id)?.[0] ?? characters.slice(0, 2).join(''));
}

/** The team's shape with the shirt number on it, around the origin. */
export function shirt(athlete: AthleteView): SVGElement {
  const text = shirtText(athlete.id);
  return svg(
    'g',
    { class: 'shirt' },
    svg('path', { d: SHAPES[athlete.team % SHAPES.length] ?? '' }),
    svg('text', { dy: '0.36em', 'font-size': text.length > 2 ? 10 : 14 }, text),
  );
}

/** The shirt as a picture of its own, for lists. */
export function badge(athlete: AthleteView): SVGElement {
  const attributes = {
    class: `badge ${teamClass(athlete)}`,
    viewBox: '-15 -15 30 30',
    'aria-hidden': 'true',
  };
  return svg('svg', attributes, shirt(athlete));
}
