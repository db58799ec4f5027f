/** Where play happens, and which way round. */
import { distanceOutside, playingArea, type Area } from '../../model/area.js';
import type { Timed } from '../../model/samples.js';
import type { Point, Setup } from '../../model/setup.js';
import { isWithin } from './spans.js';

/** Metres behind and beside a tennis court's lines, where the game is played too. */
const TENNIS_RUN_OFF = { x: 6.4, y: 3.66 };

/** The floor that counts as on court. Without a court there is no telling where the bench is. */
export function fieldOfPlay(setup: Setup): Area | undefined {
  if (setup.court === undefined) return undefined;
  const { minX, minY, maxX, maxY } = playingArea(setup);
  const { x, y } = setup.court === 'tennis' ? TENNIS_RUN_OFF : { x: 0, y: 0 };
  return { minX: minX - x, minY: minY - y, maxX: maxX + x, maxY: maxY + y };
}

/** Metres from a point to the nearest edge of an area: positive inside and negative outside. */
export function depthIn(area: Area, point: Point): number {
  const inside = Math.min(point.x - area.minX, area.maxX - point.x, point.y - area.minY, area.maxY - point.y);
  return inside >= 0 ? inside : -distanceOutside(area, point);
}

/** Turns the points of periods with changed ends half round the centre, so that a team always attacks one way. */
export function sameEnds(setup: Setup): (point: Point & Timed) => Point {
  const { minX, minY, maxX, maxY } = playingArea(setup);
  const changed = Number.isFinite(minX) ? (setup.periods ?? []).filter(({ ends }) => ends === 'changed') : [];
  return (point) =>
    changed.some((period) => isWithin(period, point.time))
      ? { x: minX + maxX - point.x, y: minY + maxY - point.y }
      : point;
}
