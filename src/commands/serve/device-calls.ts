/** Turns a club's devices into the calls of live sources that a config file would hold. */
import { statSync } from 'node:fs';
import { defer, filter, map, type Observable } from 'rxjs';
import { USUAL_KIT } from '../../format/club-edits.js';
import { SIMULATED, athletesOf, type Club, type ClubDevice, type Seat } from '../../format/club.js';
import { InputError, messageOf } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import { pace } from '../../operators/pace.js';
import { DEVICE_KINDS, deviceSource, type DeviceField } from '../../sources/devices.js';
import { simulateMatch, type SimulateMatchOptions } from '../../sources/simulator/index.js';
import { MAX_SIMULATED_ATHLETES } from '../../sources/simulator/options.js';
import type { OpenClub } from './club-file.js';

/** How to read one device. */
export interface DeviceCall {
  /** The device stays connected while this stays the same. */
  readonly key: string;
  /** Throws an `InputError` that says what the device lacks. */
  readonly open: () => Observable<Sample>;
  /** Where each of its sensors sits, by serial number. */
  readonly seats: Readonly<Record<string, Seat>>;
}

const fieldsOf = ({ source }: ClubDevice): readonly DeviceField[] =>
  Object.entries(DEVICE_KINDS).find(([name]) => name === source)?.[1].fields ?? [];

const hasField = (device: ClubDevice, ...types: DeviceField['type'][]): boolean =>
  fieldsOf(device).some(({ type }) => types.includes(type));

const isInertial = (device: ClubDevice): boolean => hasField(device, 'sensor', 'mounts');

/** Whether any device can give ranges or positions. If none can, the anchors play no part. */
export const hasUwb = ({ devices }: Club): boolean => devices.length === 0 || !devices.every(isInertial);

/** Today's set-up: the placed anchors, and the athletes who play. A tag that no device reads is not missed. */
export function playingSetup({ club, setup }: OpenClub): Setup {
  const radios = club.devices.filter((device) => !isInertial(device));
  const isHeard = (id: string): boolean =>
    radios.some((device) => !hasField(device, 'athlete', 'tags') || athletesOf(device).includes(id));
  const athletes = setup.athletes
    .filter(({ id }) => !club.resting.includes(id))
    .map((athlete) => (isHeard(athlete.id) ? athlete : { ...athlete, tag: undefined }));
  return { ...setup, anchors: hasUwb(club) ? setup.anchors : [], athletes };
}

/** The simulator plays the first athletes who have no device of their own. */
export function simulationOf({ hall }: ClubDevice, open: OpenClub): SimulateMatchOptions {
  const equipped = new Set(open.club.devices.flatMap(athletesOf));
  const free = playingSetup(open).athletes.filter(({ id }) => !equipped.has(id));
  const squad = free.slice(0, MAX_SIMULATED_ATHLETES).map(({ id, tag, chair }) => {
    return { id, tag: tag ?? { x: 0, y: 0, z: 0 }, chair };
  });
  return { court: open.club.court, anchors: hall, squad };
}

function simulatedSource(options: SimulateMatchOptions): Observable<Sample> {
  const { squad = [] } = options;
  if (squad.length === 0)
    throw new InputError('The simulated squad needs an athlete who plays and has no other device.');
  const unmeasured = new Set(squad.filter(({ chair }) => !chair).map(({ id }) => id));
  const { samples } = simulateMatch({ ...options, seconds: Infinity });
  return defer(() => {
    // The clock of the live sources.
    const start = (performance.timeOrigin + performance.now()) / 1000;
    return samples.pipe(
      filter(
        (sample) => !('sensor' in sample && sample.sensor !== 'frame' && unmeasured.has(sample.athlete)),
      ),
      map((sample) => ({ ...sample, time: roundTo(start + sample.time, 4) })),
      pace(),
    );
  });
}

/** A device's options, as its source takes them. */
export function optionsOf(device: ClubDevice): Record<string, unknown> {
  return Object.fromEntries(Object.entries(device).filter(([key]) => key !== 'id' && key !== 'source'));
}

/** A path from the page must not open an ordinary file. */
function requirePort(path: unknown): void {
  if (typeof path !== 'string' || process.platform === 'win32') return;
  if (statSync(path, { throwIfNoEntry: false })?.isCharacterDevice() === false)
    throw new InputError(`${quote(path)} is not a serial port.`);
}

const unfinished = ({ label }: DeviceField): InputError =>
  new InputError(`A device is not set up yet. Fill in: ${label}.`);

/** Words a message about a sensor that is on no chair, which its source knows only under a stand-in athlete. */
export const withoutStandIn = (message: string): string =>
  message.replace(/Athlete \(none[ \d]*\)'s \w+ \w+/, 'The sensor');

function hardwareCall(device: ClubDevice, { club, setup }: OpenClub): DeviceCall {
  // A sensor that is on no chair yet gets a stand-in athlete, so that it can show that it is alive.
  const standIns: string[] = [];
  function filled<T extends Seat>(seat: T): T {
    if (seat.athlete !== undefined) return seat;
    standIns.push(`(none${standIns.length > 0 ? ` ${standIns.length + 1}` : ''})`);
    return {
      ...seat,
      athlete: standIns.at(-1),
      ...(isInertial(device) && { sensor: 'frame' }),
    };
  }
  const own = hasField(device, 'athlete') ? filled(device) : device;
  const gyros = Object.fromEntries(
    Object.entries(own.gyros ?? {}).map(([serial, seat]) => [serial, filled(seat)]),
  );
  const description = { source: device.source, ...optionsOf(own), ...(own.gyros && { gyros }) };
  // A source needs only ids, so a new name or size does not disconnect it.
  const ids: Setup = {
    anchors: club.anchors.map(({ id }) => ({ id, x: 0, y: 0, z: 0 })),
    athletes: [
      ...setup.athletes.map(({ id, chair }) => ({ id, ...(chair && { chair: USUAL_KIT.chair }) })),
      ...standIns.map((id) => ({ id })),
    ],
  };
  return {
    key: JSON.stringify([description, ids]),
    seats: hasField(device, 'sensor') ? { '': own } : gyros,
    open() {
      const lacking = fieldsOf(device).find(({ name, required }) => required && !(name in description));
      if (lacking) throw unfinished(lacking);
      requirePort(device.path);
      try {
        return deviceSource(description, { setup: ids });
      } catch (error) {
        // The source's own message asks for a line of code.
        const radios = fieldsOf(device).find(({ type }) => type === 'anchors');
        throw radios && !device.anchors && /\banchors:/.test(messageOf(error)) ? unfinished(radios) : error;
      }
    },
  };
}

export function callOf(device: ClubDevice, open: OpenClub): DeviceCall {
  if (device.source !== SIMULATED) return hardwareCall(device, open);
  const options = simulationOf(device, open);
  return { key: JSON.stringify(options), seats: {}, open: () => simulatedSource(options) };
}
