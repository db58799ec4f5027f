/** Simulated drives for a survey from motion. */
import { fitRigid } from '../../src/math/rigid-fit.js';
import { rms } from '../../src/math/statistics.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { tempFolder } from './files.js';

const DEGREES = 180 / Math.PI;
const TABLES = {
  range: ['ranges.csv', 'anchor,range_m', (s) => [s.anchor, s.range]],
  gyro: ['gyros.csv', 'sensor,rate_deg_s', (s) => [s.sensor, s.rate * DEGREES]],
  imu: [
    'imus.csv',
    'sensor,gx_deg_s,gy_deg_s,gz_deg_s,ax_m_s2,ay_m_s2,az_m_s2',
    (s) => [s.sensor, s.gx * DEGREES, s.gy * DEGREES, s.gz * DEGREES, s.ax, s.ay, s.az],
  ],
};

/** Writes one chair's drive as a recording in which only the anchors in `known` have x and y. */
export function driveFolder({
  script = {},
  known = [],
  edit = (sample) => sample,
  editSetup = (json) => json,
  ...options
} = {}) {
  const { setup, batches } = matchBatches({ athletes: 1, seconds: 90, gyroRate: 50, ...options }, script);
  const anchors = setup.anchors.map((anchor) =>
    known.includes(anchor.id) ? anchor : { id: anchor.id, z: anchor.z },
  );
  const files = { 'recording.json': JSON.stringify(editSetup({ version: 1, ...setup, anchors }), null, 2) };
  for (const sample of [...batches()].flatMap(({ samples }) => samples).flatMap(edit)) {
    const [name, header, cells] = TABLES[sample.kind];
    files[name] ??= `time_s,athlete,${header}\n`;
    files[name] += `${[sample.time, sample.athlete, ...cells(sample)].join()}\n`;
  }
  return { folder: tempFolder(files), anchors: setup.anchors };
}

/** The script of a 90 s drive from the near-left corner to the far-right one. */
export const CORNER_TO_CORNER = {
  starts: [{ athlete: '4', x: 0, y: 0, heading: 0.5, hold: 4 }],
  incidents: [{ kind: 'rest', athlete: '4', time: 60, at: { x: 28, y: 15 } }],
};

/** RMS metres between surveyed and true anchors: as they are, and after a rigid fit. And the RMS of the stated sd. */
export function errorsOf(survey, anchors) {
  const pairs = survey.anchors.map((from) => ({ from, to: anchors.find(({ id }) => id === from.id) }));
  return {
    direct: rms(pairs.map(({ from, to }) => Math.hypot(from.x - to.x, from.y - to.y))),
    fitted: fitRigid(pairs).residual,
    stated: rms(survey.anchors.map(({ sd }) => sd)),
  };
}
