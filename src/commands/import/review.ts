/** What is wrong with a recording, or missing from it, once an import is done. */
import { ChairCheck, chairWarning } from '../../math/chair-check.js';
import { correctTime } from '../../model/clocks.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { isUwb, type Channel } from '../../sources/logs/channel.js';
import { binned, follow, mapped } from '../../sources/logs/sequences.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { clockOf, listAthletes, sameOwner, type Imported } from './logs.js';

/** Seconds over which the three gyros are averaged, so that they need not sample together. */
const BIN = 0.05;

/**
 * Warns of each chair whose three gyros disagree with its dimensions. Returns how far and how fast the wheels say
 * that each went, for the user to compare with the session. Gyros that are not yet on one clock say nothing.
 */
export function checkChairs({ setup, clocks, channels }: Imported, diagnostics: Diagnostics): string[] {
  return setup.athletes.flatMap(({ id: athlete, chair }) => {
    const [frames, ...wheels] = GYRO_SENSORS.map((sensor) => {
      const channel = channels.find(
        (each) => each.stream === 'gyros' && sameOwner(each, { stream: 'gyros', athlete, sensor }),
      );
      const clock = clockOf(clocks, { stream: 'gyros', athlete, sensor });
      return binned(
        mapped(channel?.rows() ?? [], (row) => ({ ...row, time: correctTime(row.time, clock) })),
        BIN,
      );
    });
    if (!chair || !frames) return [];
    const [check, followers] = [new ChairCheck(), wheels.map(follow)];
    let [distance, top, last] = [0, 0, NaN];
    for (const {
      time,
      values: [frame = NaN],
    } of frames) {
      const [left = NaN, right = NaN] = followers.map((at) => at(time)[0]);
      const [speed, step] = [
        Math.abs((chair.wheelRadius * (left + right)) / 2) || 0,
        time - last < 10 * BIN ? time - last : BIN,
      ];
      check.add({ frame, left, right }, BIN);
      [distance, top, last] = [distance + speed * step, Math.max(top, speed), time];
    }
    const verdict = check.verdict(chair);
    const message = chairWarning(athlete, chair, verdict);
    if (message !== undefined) diagnostics.warn({ code: 'chair-mismatch', athlete, message });
    return 'trackWidth' in verdict
      ? `By the wheels, athlete ${athlete} goes ${distance.toFixed(1)} m, at up to ${top.toFixed(1)} m/s.`
      : [];
  });
}

/** Something that `track` needs. */
export interface Missing {
  readonly what: string;
  /** The first of `flags`. */
  readonly option: string;
  /** The arguments of the `import` that adds it. */
  readonly flags: string;
}

const isWheel = ({ sensor = 'frame' }: Channel): boolean => sensor !== 'frame';

/** The anchors that were heard and have no place. */
export const unplacedIds = ({ setup, channels }: Imported): string[] =>
  [...new Set(channels.flatMap(({ anchors }) => anchors))].filter((id) => !wornId(id, setup.anchors)).sort();

/** What must be added before the recording can be tracked. */
export function findMissing(imported: Imported): Missing[] {
  const [{ setup, channels }, unplaced] = [imported, unplacedIds(imported)];
  const chairless = setup.athletes.filter(
    ({ id, chair }) => !chair && channels.some((each) => each.athlete === id && isWheel(each)),
  );
  const hasMotion = channels.some(
    (channel) => isUwb(channel) || isWheel(channel) || channel.stream === 'odometry',
  );
  const needs = [
    [!hasMotion, "UWB ranges or positions, or a wheel's sensor: without one there is no speed", 'MORE_LOGS'],
    [
      unplaced.length > 0,
      `the places of anchors ${unplaced.join(', ')}, as a table of anchor,x_m,y_m,height_m. Or give their --height, and wheeltrack survey --from finds them from a drive`,
      '--anchors anchors.csv',
    ],
    [
      chairless.length > 0,
      `the chair of ${listAthletes(chairless.map(({ id }) => id))}, in metres and degrees`,
      '--wheel-radius R --track-width W --camber DEG',
    ],
  ] as const;
  return needs.flatMap(([isMissing, what, flags]) =>
    isMissing ? { what, flags, option: flags.replace(/ .*/, '') } : [],
  );
}

/** Warns of athletes who have gyros but no UWB while others have, and of rates that `imus.csv` hides. */
export function checkPairing({ setup, channels }: Imported, diagnostics: Diagnostics): void {
  for (const gyro of channels.filter(({ stream }) => stream === 'gyros')) {
    const imus = channels.filter((each) => each.stream === 'imus' && sameOwner(each, gyro));
    const message = `A log of the ${gyro.sensor ?? ''} sensor of athlete ${gyro.athlete} has no accelerations, and is not tracked while imus.csv has that sensor. Delete imus.csv, or import it into a recording of its own.`;
    if (imus.length > 0 && imus.every(({ start, end }) => end < gyro.start || start > gyro.end))
      diagnostics.warn({ code: 'hidden-rates', athlete: gyro.athlete, message });
  }
  const located = [...new Set(channels.filter(isUwb).map(({ athlete }) => athlete))];
  const lost = setup.athletes.flatMap(({ id }) =>
    !located.includes(id) && channels.some(({ athlete, sensor }) => sensor && athlete === id) ? id : [],
  );
  if (located.length === 0 || lost.length === 0) return;
  const message =
    `There are gyros but no UWB for ${listAthletes(lost)}, and UWB for ${listAthletes(located)}. ` +
    'Import the missing log or, if a tag went under its own id, start again with --athlete TAG=ID.';
  diagnostics.warn({ code: 'no-uwb', message });
}
