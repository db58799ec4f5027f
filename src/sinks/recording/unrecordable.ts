import type { Diagnostic } from '../../model/diagnostic.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { quote } from '../../model/quote.js';

/** Finite only if all of a sample's values are. */
function sumOfValues(sample: Sample): number {
  switch (sample.kind) {
    case 'range':
      return sample.range;
    case 'position':
      return sample.x + sample.y;
    case 'gyro':
      return sample.rate;
    case 'odometry':
      return sample.speed + sample.yawRate;
    case 'sync':
      return sample.level;
  }
}

const leftOut = (what: string): Diagnostic => ({
  code: 'unrecordable-sample',
  source: what,
  message: `The recorder left out ${what}.`,
});

/** Says why a sample cannot be recorded, if so. A live run only drops these, but a folder with one would not open. */
export function unrecordable(setup: Setup): (sample: Sample) => Diagnostic | undefined {
  const athletes = new Map(setup.athletes.map((athlete) => [athlete.id, athlete]));
  const anchors = new Set(setup.anchors.map(({ id }) => id));
  return (sample) => {
    if (!Number.isFinite(sample.time + sumOfValues(sample)))
      return leftOut('a sample that is not a finite number');
    if (sample.kind === 'sync') return undefined;
    const athlete = athletes.get(sample.athlete);
    if (!athlete) return leftOut(`a sample of athlete ${quote(sample.athlete)}, who is not in the setup`);
    if (sample.kind === 'range' && !anchors.has(sample.anchor)) {
      return leftOut(`a range to anchor ${quote(sample.anchor)}, which is not in the setup`);
    }
    if (sample.kind === 'gyro' && sample.sensor !== 'frame' && !athlete.chair) {
      return leftOut(`a wheel gyro's sample of athlete ${quote(athlete.id)}, who has no chair in the setup`);
    }
    return undefined;
  };
}
