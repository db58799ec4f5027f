// A sensor that wheeltrack does not know: time difference of arrival (TDoA), which gives the difference of two ranges.
import { mergeMap, pipe, type OperatorFunction } from 'rxjs';
import {
  assembleRounds,
  perAthlete,
  type Measurement,
  type Point3,
  type Reading,
  type Round,
  type Sample,
  type Setup,
} from 'wheeltrack';

const distance = (a: Point3, b: Point3): number => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** Says that an athlete's tag is `metres` further from anchor `a` than from anchor `b`. */
export function tdoa(time: number, athlete: string, a: Point3, b: Point3, metres: number): Measurement {
  return {
    kind: 'measurement',
    time,
    athlete,
    value: metres,
    // The error is about 0.5 m. State more, because a blocked path spoils several readings in a row.
    sd: 0.7,
    model: ({ antenna }) => distance(antenna, a) - distance(antenna, b),
  };
}

/** Stands in for a TDoA system: it passes on the wheel data, and gives differences in place of the ranges. */
export function rangesToTdoa({ anchors, athletes }: Setup): OperatorFunction<Sample, Sample | Measurement> {
  function differences({ time, athlete, ranges }: Round): Measurement[] {
    const heard = anchors.flatMap((anchor) =>
      ranges.filter((each) => each.anchor === anchor.id).map(({ range }) => ({ anchor, range })),
    );
    return heard.flatMap((a, i) => {
      const b = heard[i + 1];
      return b ? [tdoa(time, athlete, a.anchor, b.anchor, a.range - b.range)] : [];
    });
  }

  function convert(reading: Reading): (Sample | Measurement)[] {
    if (reading.kind === 'round') return differences(reading);
    return reading.kind === 'gyro' || reading.kind === 'imu' || reading.kind === 'odometry' ? [reading] : [];
  }

  return perAthlete(athletes, () => pipe(assembleRounds(), mergeMap(convert)));
}
