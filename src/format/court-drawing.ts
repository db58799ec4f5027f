/** The floor, true to scale, for the viewer, the report and Foxglove. All lengths are metres. */
import { COURT_SIZES, areaAround, playingArea, type Area } from '../model/area.js';
import type { CourtName, Point, Venue } from '../model/setup.js';
import { roundTo } from '../model/units.js';

/** Points joined by straight lines. A closed figure ends with its first point. */
export type Strip = readonly Point[];

/** What there is to draw of a venue. */
export interface CourtDrawing {
  /** The playing surface. */
  readonly area: Area;
  /** The surface, its run-off and the anchors. */
  readonly bounds: Area;
  /** What a picture should show: the bounds with a margin. Never empty. */
  readonly view: Area;
  /** The painted lines, the outline first. */
  readonly lines: readonly Strip[];
  /** Closed parts of the floor that have a colour of their own, such as the keys. */
  readonly zones: readonly Strip[];
}

type Markings = Pick<CourtDrawing, 'lines' | 'zones'>;

/** Width of a painted line. */
export const LINE_WIDTH = 0.05;

/** Radians between the points of an arc: the three-point line then strays under 3 mm from its circle. */
const ARC_STEP = Math.PI / 60;

/** Space behind the end lines and beside the side lines. Much of tennis is played there. */
const RUN_OFF: Readonly<Record<CourtName, Point>> = {
  basketball: { x: 1, y: 1 },
  rugby: { x: 1, y: 1 },
  tennis: { x: 6.4, y: 3.66 },
};

function strip(...points: readonly (readonly [x: number, y: number])[]): Strip {
  return points.map(([x, y]) => ({ x, y }));
}

function rectangle({ minX, minY, maxX, maxY }: Area): Strip {
  return strip([minX, minY], [maxX, minY], [maxX, maxY], [minX, maxY], [minX, minY]);
}

/** The part of a circle on the court's long axis that lies within `halfAngle` of +x. */
function arc(centreX: number, radius: number, halfAngle = Math.PI): Strip {
  const steps = Math.ceil((2 * halfAngle) / ARC_STEP);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = halfAngle * ((2 * step) / steps - 1);
    return { x: centreX + radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
}

const across = (x: number, width: number): Strip => strip([x, -width / 2], [x, width / 2]);

const key = (depth: number, width: number): Strip =>
  rectangle({ minX: 0, minY: -width / 2, maxX: depth, maxY: width / 2 });

function basketballEnd(): Markings {
  const [basket, threePoint, corner] = [1.575, 6.75, COURT_SIZES.basketball.width / 2 - 0.9];
  const paint = key(5.8, 4.9);
  const threePointLine = [
    { x: 0, y: -corner },
    ...arc(basket, threePoint, Math.asin(corner / threePoint)),
    { x: 0, y: corner },
  ];
  const [freeThrow, backboard, ring] = [arc(5.8, 1.8, Math.PI / 2), across(1.2, 1.8), arc(basket, 0.225)];
  return { lines: [paint, threePointLine, freeThrow, backboard, ring], zones: [paint] };
}

function rugbyEnd(): Markings {
  const paint = key(1.75, 8);
  return { lines: [paint], zones: [paint] };
}

function tennisEnd(): Markings {
  const [net, singles] = [COURT_SIZES.tennis.length / 2, 8.23];
  const service = net - 6.4;
  const sideLines = [-singles / 2, singles / 2].map((y) => strip([0, y], [net, y]));
  const [centreLine, centreMark] = [strip([service, 0], [net, 0]), strip([0, 0], [0.1, 0])];
  return { lines: [...sideLines, across(service, singles), centreLine, centreMark], zones: [] };
}

/** One half of each court, with x from its end line and y from the long axis. */
const ENDS = { basketball: basketballEnd, rugby: rugbyEnd, tennis: tennisEnd };

function markings(court: CourtName): Markings {
  const { length, width } = COURT_SIZES[court];
  const near = (line: Strip): Strip => line.map(({ x, y }) => ({ x, y: y + width / 2 }));
  const bothEnds = (line: Strip): Strip[] => [
    near(line),
    near(line).map(({ x, y }) => ({ x: length - x, y })),
  ];
  const end = ENDS[court]();
  const circle = court === 'tennis' ? [] : [near(arc(length / 2, 1.8))];
  return {
    lines: [near(across(length / 2, width)), ...circle, ...end.lines.flatMap(bothEnds)],
    zones: [...circle, ...end.zones.flatMap(bothEnds)],
  };
}

/** An area with `x` added at both ends and `y` at both sides. */
export function grown({ minX, minY, maxX, maxY }: Area, { x, y }: Point): Area {
  return { minX: minX - x, minY: minY - y, maxX: maxX + x, maxY: maxY + y };
}

/** The venue's court or, without one, the outline of the area that its anchors span. */
export function drawCourt(venue: Venue): CourtDrawing {
  const { court, anchors } = venue;
  const area =
    court === undefined && anchors.length === 0 ? areaAround([{ x: 0, y: 0 }]) : playingArea(venue);
  const bounds = areaAround([...rectangle(court ? grown(area, RUN_OFF[court]) : area), ...anchors]);
  const size = Math.max(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY);
  // Room for an anchor's mark and name at the edge, whether the venue is a table or a field.
  const margin = size > 0 ? size * (court ? 0.035 : 0.08) : 10;
  const { lines, zones } = court ? markings(court) : { lines: [], zones: [] };
  const view = grown(bounds, { x: margin, y: margin });
  return { area, bounds, view, lines: [rectangle(area), ...lines], zones };
}

/** Strips as the `d` of an SVG path, to the millimetre. SVG's y points down, so y is negated. */
export function svgPath(strips: readonly Strip[]): string {
  const pair = ({ x, y }: Point): string => `${roundTo(x, 3)} ${roundTo(-y, 3)}`;
  return strips.map((line) => `M${line.map(pair).join('L')}`).join('');
}

/** The `viewBox` of an SVG that shows an area drawn with `svgPath`. */
export function svgViewBox({ minX, minY, maxX, maxY }: Area): string {
  return [minX, -maxY, maxX - minX, maxY - minY].map((value) => roundTo(value, 3)).join(' ');
}
