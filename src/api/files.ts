export { trackErrors } from '../math/track-errors.js';
export type { ErrorMeasures, TrackErrorOptions, TrackErrors } from '../math/track-errors.js';
export type { OutputOptions } from '../sinks/atomic-file.js';
export type { ExportOptions } from '../sinks/output/pose-writer.js';
export { consoleSink } from '../sinks/console-sink.js';
export { csvSink } from '../sinks/csv-sink.js';
export { jsonLinesSink } from '../sinks/json-lines-sink.js';
export { kinexonSink } from '../sinks/kinexon-sink.js';
export { tumSink } from '../sinks/tum-sink.js';
