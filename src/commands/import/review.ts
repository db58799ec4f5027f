/** What is wrong with a recording, or missing from it, once an import is done. */
import { ChairCheck, chairWarning } from '../../math/chair-check.js';
import { binMeans } from '../../math/gyro-mount/bin-means.js';
import { correctTime, mostSpecific } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { Series } from '../../model/imu-log.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import type { Chair, ClockCorrection, Setup } from '../../model/setup.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { isUwb, listAthletes, type Channel } from './channel.js';

/** Seconds over which the three gyros are averaged, so that they need not sample together. */
const BIN = 0.05;
/** Seconds without a reading of both wheels that are a gap, which adds no distance. */
const GAP = 0.5;

/** A recording in memory. */
export interface Imported {
  readonly setup: Setup;
  readonly clocks: readonly ClockCorrection[];
  readonly channels: readonly Channel[];
}

/** How far and how fast the wheels say that a chair went: figures that the user can hold against the session. */
function describeRide(athlete: string, { wheelRadius }: Chair, left: Series, right: Series): string {
  let [distance, top, next] = [0, 0, 0];
  left.time.forEach((time, i) => {
    while ((right.time[next] ?? Infinity) < time) next++;
    const step = time - (left.time[i - 1] ?? time);
    if (step > GAP || (right.time[next] ?? Infinity) - time > GAP) return;
    const speed = Math.abs((wheelRadius * ((left.value[i] ?? 0) + (right.value[next] ?? 0))) / 2);
    [distance, top] = [distance + speed * step, Math.max(top, speed)];
  });
  return `By the wheels, athlete ${athlete} goes ${distance.toFixed(1)} m, at up to ${top.toFixed(1)} m/s.`;
}

/**
 * Warns of each chair whose three gyros disagree with its dimensions, and returns a line on each one's ride. Gyros
 * that are not yet on one clock say nothing.
 */
export function checkChairs({ setup, clocks, channels }: Imported, diagnostics: Diagnostics): string[] {
  const rides: string[] = [];
  for (const { id, chair } of setup.athletes) {
    const gyros = GYRO_SENSORS.flatMap((sensor) => {
      const channel = channels.find((each) => each.athlete === id && each.sensor === sensor);
      if (!channel) return [];
      const clock = mostSpecific(clocks, channel) ?? { offset: 0 };
      const [start, end] = [correctTime(channel.start, clock), correctTime(channel.end, clock)];
      return [
        {
          start,
          end,
          value: channel.series.value,
          time: channel.series.time.map((time) => correctTime(time, clock)),
        },
      ];
    });
    if (!chair || gyros.length < GYRO_SENSORS.length) continue;
    const [start, end] = [
      Math.max(...gyros.map((gyro) => gyro.start)),
      Math.min(...gyros.map((gyro) => gyro.end)),
    ];
    const [frame, left, right] = gyros.map((gyro) => binMeans(gyro, { start, end, width: BIN }));
    if (!frame || !left || !right) continue;
    const check = new ChairCheck();
    frame.forEach((rate, i) => check.add({ frame: rate, left: left[i] ?? NaN, right: right[i] ?? NaN }, BIN));
    const verdict = check.verdict(chair);
    const message = chairWarning(id, chair, verdict);
    if (message !== undefined) diagnostics.warn({ code: 'chair-mismatch', athlete: id, message });
    const [, leftWheel, rightWheel] = gyros;
    if ('trackWidth' in verdict && leftWheel && rightWheel)
      rides.push(describeRide(id, chair, leftWheel, rightWheel));
  }
  return rides;
}

/** Something that `track` needs, and the arguments of the `import` that adds it. */
export interface Missing {
  readonly what: string;
  readonly flags: string;
}

/** What must be added before the recording can be tracked. */
export function findMissing({ setup, channels }: Imported): Missing[] {
  const has = (id: string, test: (channel: Channel) => boolean): boolean =>
    channels.some((channel) => channel.athlete === id && test(channel));

  const unplaced = [...new Set(channels.flatMap(({ anchors }) => [...anchors]))].filter(
    (id) => !wornId(id, setup.anchors),
  );
  const chairless = setup.athletes.filter(
    ({ id, chair }) => !chair && has(id, ({ sensor = 'frame' }) => sensor !== 'frame'),
  );
  const missing: Missing[] = [];
  if (!channels.some(isUwb)) {
    missing.push({
      what: 'UWB ranges or positions, without which there is no place on the court',
      flags: 'UWB_LOG',
    });
  }
  if (unplaced.length > 0) {
    const what = `the places of anchors ${unplaced.sort().join(', ')}, as a table of anchor,x_m,y_m,height_m`;
    missing.push({ what, flags: '--anchors anchors.csv' });
  }
  if (chairless.length > 0) {
    const what = `the chair of ${listAthletes(chairless.map(({ id }) => id))}, in metres and degrees`;
    missing.push({ what, flags: '--wheel-radius R --track-width W --camber DEG' });
  }
  return missing;
}

/** Warns of athletes who have gyros but no UWB while others have: mostly their tag went under its own id. */
export function checkPairing({ setup, channels }: Imported, diagnostics: Diagnostics): void {
  const located = new Set(channels.filter(isUwb).map(({ athlete }) => athlete));
  const lost = setup.athletes.filter(
    ({ id }) => !located.has(id) && channels.some(({ athlete, sensor }) => sensor && athlete === id),
  );
  if (located.size === 0 || lost.length === 0) return;
  const message =
    `There are gyros but no UWB for ${listAthletes(lost.map(({ id }) => id))}, and UWB for ${listAthletes([...located])}. ` +
    'Import the missing log or, if a tag went under its own id, start again with --athlete TAG=ID.';
  diagnostics.warn({ code: 'no-uwb', message });
}
