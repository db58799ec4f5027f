/** Changes to a club. Each leaves no mention of what it removes. */
import { COURT_SIZES } from '../model/area.js';
import type { AthleteRecord } from '../model/recording-file.js';
import { roundTo } from '../model/units.js';
import type { Anchor, CourtName } from '../model/setup.js';
import { SIMULATED, isPlaced, type Club, type ClubDevice, type Seat } from './club.js';

export const ANCHOR_HEIGHT = 2.5;

/** A common sports chair, which a new athlete has until the real one is measured. */
export const USUAL_KIT = {
  tag: { x: -0.22, y: 0, z: 0.7 },
  chair: { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 },
} as const;

/** Four anchors, each 2 m outside a corner. */
export function cornerAnchors(court: CourtName = 'basketball'): Anchor[] {
  const [x, y] = [roundTo(COURT_SIZES[court].length + 2, 2), roundTo(COURT_SIZES[court].width + 2, 2)];
  const corners = [
    { x: -2, y: -2 },
    { x, y: -2 },
    { x, y },
    { x: -2, y },
  ];
  return corners.map((corner, i) => ({ id: `A${i + 1}`, ...corner, z: ANCHOR_HEIGHT }));
}

/** The first of `A1`, `A2`... that is free, for the prefix `A`. */
export function freeId(prefix: string, taken: readonly { readonly id: string }[]): string {
  let number = 1;
  while (taken.some(({ id }) => id === `${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}

/** A list with one item changed. */
export function patched<T extends { readonly id: string }>(
  items: readonly T[],
  id: string,
  change: (item: T) => Partial<T>,
): T[] {
  return items.map((item) => (item.id === id ? { ...item, ...change(item) } : item));
}

/** A table with one entry set, or removed if the value is undefined. */
export function withEntry<T>(
  table: Readonly<Record<string, T>> | undefined,
  key: string,
  value: T | undefined,
): Record<string, T> | undefined {
  const entries = Object.entries(table ?? {}).filter(([other]) => other !== key);
  if (value !== undefined) entries.push([key, value]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function withDevice(club: Club, device: Omit<ClubDevice, 'id'> & { readonly source: string }): Club {
  return { ...club, devices: [...club.devices, { id: freeId('d', club.devices), ...device }] };
}

/** Adds the simulated squad, with anchors and ten athletes if the club has none. */
export function withSimulatedSquad(club: Club): Club {
  const corners = cornerAnchors(club.court);
  const anchors = club.anchors.length > 0 ? club.anchors : corners;
  const hall = anchors.map((anchor, i): Anchor => {
    if (isPlaced(anchor)) return anchor;
    // Past the four corners, they stand along a side line.
    return { x: 3 * i, y: -2, ...corners[i], id: anchor.id, z: anchor.z };
  });
  const squad = Array.from({ length: 10 }, (_, i): AthleteRecord => {
    return { id: String(4 + i), team: i % 2 === 0 ? 'home' : 'away', ...USUAL_KIT };
  });
  const athletes = club.athletes.length > 0 ? club.athletes : squad;
  return withDevice({ ...club, anchors, athletes }, { source: SIMULATED, hall });
}

const NO_SEAT: Seat = { athlete: undefined, sensor: undefined };

function unseated(device: ClubDevice, leaves: (seat: Seat) => boolean): ClubDevice {
  const free = <T extends Seat>(seat: T): T => (leaves(seat) ? { ...seat, ...NO_SEAT } : seat);
  const gyros = Object.entries(device.gyros ?? {}).map(([serial, seat]) => [serial, free(seat)] as const);
  return { ...free(device), ...(device.gyros && { gyros: Object.fromEntries(gyros) }) };
}

/** Names a sensor: a device, or one of the sensors that come through it. */
export interface SensorName {
  readonly device: string;
  readonly serial?: string | undefined;
}

/** Puts a sensor, or none, on a seat. The sensor that sat there is free again, and its corrections go. */
export function withSensorOn(club: Club, seat: Required<Seat>, name: SensorName | undefined): Club {
  const isHere = ({ athlete, sensor }: Seat): boolean => athlete === seat.athlete && sensor === seat.sensor;
  const devices = club.devices.map((device) => unseated(device, isHere));
  const seated = ({ gyros }: ClubDevice): Partial<ClubDevice> =>
    name?.serial === undefined ? { ...seat } : { gyros: { ...gyros, [name.serial]: seat } };
  return {
    ...club,
    devices: name ? patched(devices, name.device, seated) : devices,
    corrections: club.corrections.filter((correction) => !isHere(correction)),
  };
}

export function withoutAthlete(club: Club, id: string): Club {
  return {
    ...club,
    athletes: club.athletes.filter((athlete) => athlete.id !== id),
    devices: club.devices.map((device) => ({
      ...unseated(device, ({ athlete }) => athlete === id),
      tags: withEntry(device.tags, id, undefined),
    })),
    corrections: club.corrections.filter(({ athlete, swapWith }) => athlete !== id && swapWith !== id),
  };
}

export function withoutAnchor(club: Club, id: string): Club {
  return {
    ...club,
    anchors: club.anchors.filter((anchor) => anchor.id !== id),
    devices: club.devices.map((device) => ({ ...device, anchors: withEntry(device.anchors, id, undefined) })),
  };
}
