/** What the accuracy tables measure. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { collect } from '../src/pipelines/run-pipeline.js';
import { simulateMatch } from '../src/sources/simulator/index.js';
import { loadTrial, type Kit, type Trial } from './accuracy.js';
import { DATA } from './data.js';

/** One line of the tables. A kit is named `recording:kit`. */
export interface Row {
  readonly name: string;
  readonly load: () => Promise<Trial>;
}

const KITS: Record<string, Kit> = {
  'bench:no-gyros': { without: ['gyros'] },
  'match:no-left-wheel': { sensors: ['frame', 'right'] },
  'match:frame-gyro': { sensors: ['frame'] },
  'drills:frame-imu': { sensors: ['frame'] },
  'drills:wheel-imu': { sensors: ['right'] },
  'drills:gyros': { without: ['imus'] },
  'drills:no-ranges': { without: ['ranges'] },
};

async function simulated(): Promise<Trial> {
  const { setup, samples, truth } = simulateMatch();
  return { setup, samples: await collect(samples), truth: await collect(truth) };
}

function publicRows(): Row[] {
  const recordings = join(DATA, 'recordings');
  const withTruth = readdirSync(recordings).filter((name) => existsSync(join(recordings, name, 'truth.csv')));
  return [...withTruth, 'bunched-anchors', ...Object.keys(KITS)].map((name) => ({
    name,
    load: () => loadTrial(name.replace(/:.*/, ''), KITS[name]),
  }));
}

/** Every recording with truth, the smaller kits, and our own simulator. */
export function accuracyRows(): Row[] {
  return [...(existsSync(DATA) ? publicRows() : []), { name: 'simulator', load: simulated }];
}
