import { unguardFormula } from '../../format/text.js';
import { channelOwner } from '../../model/clocks.js';
import { correctOwner, type SampleCorrection } from '../../model/corrections.js';
import { quote } from '../../model/quote.js';
import { SAMPLE_KINDS, specOf, type SampleKind } from '../../model/sample-kinds.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { headerKey, type Row } from '../table/index.js';
import { idLookup } from './id-lookup.js';
import type { RecordingFile } from './parse-recording-json.js';
import { clockFor } from './timed-table.js';

/** What is the same for all rows with the same ids, with the corrections of `recording.json` applied. */
export interface RowSeries {
  readonly owner: string;
  readonly part: string;
  /** Moves a stamp to the recording's time. */
  readonly retime: (time: number) => number;
  /** What each value is multiplied by. */
  readonly factors: readonly number[];
}

const CORRECTED_AS: Partial<Record<SampleKind, SampleCorrection['stream']>> = {
  range: 'ranges',
  gyro: 'gyros',
  imu: 'gyros',
  odometry: 'odometry',
};

function sensorOf(text: string, row: Row): GyroSensor {
  const sensor = GYRO_SENSORS.find((name) => name === headerKey(text).replace('wheel', ''));
  if (sensor) return sensor;
  throw row.error(`Unknown sensor ${quote(text)}. Use one of ${GYRO_SENSORS.join(', ')}.`);
}

/** Makes the function that works out what the ids in a row's cells mean, or refuses them. */
export function seriesFinder(
  kind: SampleKind,
  { setup, clocks, corrections = [], unplacedAnchors = [] }: RecordingFile,
): (ownerText: string, partText: string, row: Row) => RowSeries {
  const { stream } = SAMPLE_KINDS[kind];
  const { owner, part, values } = specOf(kind);
  const athleteOf = idLookup('athlete', setup.athletes);
  const anchorOf = idLookup('anchor', [...setup.anchors, ...unplacedAnchors]);
  const correctedAs = CORRECTED_AS[kind];

  return (ownerText, partText, row) => {
    if (owner === 'channel') {
      // A channel that is named after a stream is on that stream's clock.
      const channel = unguardFormula(ownerText);
      const retime = clockFor(clocks, channelOwner(channel) ?? { stream });
      return { owner: channel, part: '', retime, factors: [1] };
    }
    const written = {
      athlete: athleteOf(ownerText, row).id,
      sensor: part === 'sensor' ? sensorOf(partText, row) : undefined,
    };
    const { athlete, sensor, factor } = correctedAs
      ? correctOwner(corrections, correctedAs, written)
      : { ...written, factor: 1 };
    if (sensor && sensor !== 'frame' && !setup.athletes.find(({ id }) => id === athlete)?.chair) {
      const cure = 'Add "chair" with wheelRadius, trackWidth and camberDeg to the athlete in recording.json.';
      throw row.error(`Athlete ${quote(athlete)} has a ${sensor} wheel gyro but no chair. ${cure}`);
    }
    return {
      owner: athlete,
      part: sensor ?? (part === 'anchor' ? anchorOf(partText, row).id : ''),
      retime: clockFor(clocks, { stream, athlete, sensor }),
      factors: values.map(({ quantity }) => (kind === 'range' || quantity === 'angularRate' ? factor : 1)),
    };
  };
}
