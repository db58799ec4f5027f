import type { Diagnostic } from '../../model/diagnostic.js';
import { isPossibleRange } from '../../model/limits.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { toDegrees } from '../../model/units.js';

/** Deg/s: above the widest range, 4000, that a wearable gyro has. These links have no checksum. */
const MAX_RATE = 5000;
/** M/s: several times a racing chair's top speed. */
const MAX_SPEED = 100;

/** Why a sample is dropped. Its message completes "The device sent ...". */
type Fault = Omit<Diagnostic, 'source'>;

function isPossible(sample: Sample): boolean {
  switch (sample.kind) {
    case 'range':
      return isPossibleRange(sample.range);
    case 'gyro':
      return Math.abs(toDegrees(sample.rate)) <= MAX_RATE;
    case 'odometry':
      return Math.abs(sample.speed) <= MAX_SPEED && Math.abs(toDegrees(sample.yawRate)) <= MAX_RATE;
    default:
      return true;
  }
}

/** Makes the check that keeps a stranger's or a garbled sample from the pipeline, where it could end the run. */
export function faultOf(setup: Setup): (sample: Sample) => Fault | undefined {
  const athletes = new Map(setup.athletes.map((athlete) => [athlete.id, athlete]));
  const anchors = new Set(setup.anchors.map(({ id }) => id));
  return (sample) => {
    if (sample.kind === 'sync') return undefined;
    const { athlete } = sample;
    const known = athletes.get(athlete);
    if (!known) {
      return {
        code: 'unknown-athlete',
        message: `a sample of athlete ${quote(athlete)}, whom the setup lacks`,
      };
    }
    if (sample.kind === 'range' && !anchors.has(sample.anchor)) {
      const message = `a range to anchor ${quote(sample.anchor)}, which the setup lacks`;
      return { code: 'unknown-anchor', message };
    }
    if (sample.kind === 'gyro' && sample.sensor !== 'frame' && !known.chair) {
      const message = `a wheel's rate for athlete ${quote(athlete)}, who has no chair in the setup`;
      return { code: 'no-chair', athlete, message };
    }
    if (isPossible(sample)) return undefined;
    const value = sample.kind === 'range' ? `range of ${sample.range} m` : 'rate or speed';
    return { code: `impossible-${sample.kind}`, athlete, message: `an impossible ${value}` };
  };
}
