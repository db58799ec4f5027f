/** Without UWB there is no common clock, so each chair's sensors are aligned with each other. */
import { SAME_CLOCK, invert } from '../../math/clock/clock-line.js';
import { ON_BASE_CLOCK, linkSensors, lively, through } from '../../math/clock/sensor-links.js';
import { entryFor } from '../../model/clocks.js';
import type { Athlete } from '../../model/setup.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import type { Recording } from '../../sources/recording/index.js';
import { foundClock, type Finding } from './finding.js';
import { loadSensors, type LoadedSensors } from './load-sensors.js';

function alignChair(
  { id: athlete, chair }: Athlete,
  sensors: LoadedSensors,
  recording: Recording,
): Finding[] {
  const { gyros, wheelYawRates } = sensors;
  if (!chair || Object.keys(gyros).length < 2) return [];
  const owners = sensors.clocks.map(({ stream, sensor }) => ({ stream, athlete, sensor }));
  const links = linkSensors(lively({ gyros, wheelYawRates, chair })) ?? {};
  const first = owners.find(({ sensor }) => links[sensor]);
  const toBase = first && links[first.sensor];
  if (!toBase || Object.keys(links).length < 2) {
    const overlap = Object.keys(gyros).length + Object.keys(wheelYawRates).length > 2;
    return owners.map((owner) => ({ ...owner, clock: overlap ? 'odd-gyro' : 'two-gyros' }));
  }
  const { offset, drift, at } = { ...SAME_CLOCK, ...entryFor(recording.clocks, first) };
  const kept = { offset, drift, at, sd: 0 };
  const fromBase = through(toBase === ON_BASE_CLOCK ? toBase : { ...invert(toBase), sd: toBase.sd }, kept);
  return owners.map((owner) => {
    const link = links[owner.sensor];
    if (!link) return { ...owner, clock: 'odd-gyro' };
    return { ...owner, clock: foundClock('motion', link === toBase ? kept : through(link, fromBase)) };
  });
}

/** The first of a chair's sensors, in the order frame, left, right, keeps its clock and any correction of it. */
export async function findWithoutUwb(recording: Recording, run: RunOptions): Promise<Finding[]> {
  const sensorsOf = await loadSensors({ ...recording, clocks: [] }, run);
  return recording.setup.athletes.flatMap((athlete) => alignChair(athlete, sensorsOf(athlete), recording));
}
