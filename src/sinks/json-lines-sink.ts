import { toPoseRecord } from '../format/pose-record.js';
import type { Pose } from '../model/pose.js';
import type { Sink } from '../runtime/sink.js';
import type { OutputOptions } from './atomic-file.js';
import { poseLines } from './output/pose-writer.js';

/**
 * Writes one JSON object a line for each smoothed pose, with the pose file's field names and null for what is not
 * known. Live poses are skipped.
 *
 * @example
 * { source: poses, sinks: [jsonLinesSink({ path: 'poses.jsonl' })] }
 */
export function jsonLinesSink({ path }: OutputOptions = {}): Sink<Pose> {
  return poseLines(path, () => ({ row: (pose) => `${JSON.stringify(toPoseRecord(pose))}\n` }));
}
