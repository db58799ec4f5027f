import { requireOneOf } from '../model/errors.js';
import type { Pose } from '../model/pose.js';
import type { Sink } from '../runtime/sink.js';
import { csvSink } from './csv-sink.js';
import { jsonLinesSink } from './json-lines-sink.js';
import { kinexonSink } from './kinexon-sink.js';
import type { ExportOptions } from './output/pose-writer.js';
import { tumSink } from './tum-sink.js';

export const POSE_FORMATS = ['csv', 'jsonl', 'tum', 'kinexon'] as const;

/** The layouts that poses can be written in. */
export type PoseFormat = (typeof POSE_FORMATS)[number];

/** Options of `poseFileSink`. */
export interface PoseFileOptions extends ExportOptions {
  /** Default `csv`. */
  readonly format?: PoseFormat | undefined;
}

const SINKS: Record<PoseFormat, (options: ExportOptions) => Sink<Pose>> = {
  csv: csvSink,
  jsonl: jsonLinesSink,
  tum: tumSink,
  kinexon: kinexonSink,
};

/** The sink for a format that is chosen by name. */
export function poseFileSink({ format = 'csv', ...options }: PoseFileOptions): Sink<Pose> {
  return SINKS[requireOneOf('format', format, POSE_FORMATS)](options);
}
