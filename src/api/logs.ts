export { gyroLogSource, type GyroLogOptions } from '../pipelines/gyro-log-source.js';
export { motiveSource, type MotiveOptions } from '../sources/logs/motive.js';
export {
  dwm1001LogSource,
  pozyxLogSource,
  rangeTableSource,
  type Dwm1001LogOptions,
  type PozyxLogOptions,
  type RangeTableOptions,
} from '../sources/logs/uwb-sources.js';
