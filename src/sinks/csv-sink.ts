import { POSE_COLUMNS } from '../format/pose-record.js';
import type { Pose } from '../model/pose.js';
import type { Sink } from '../runtime/sink.js';
import { csvCell } from '../format/text.js';
import { roundTo } from '../model/units.js';
import type { OutputOptions } from './atomic-file.js';
import { formatDegrees, formatNumber, lastAnswerOf } from './output/format-number.js';
import { poseLines } from './output/pose-writer.js';

/**
 * Writes a pose file: one row for each smoothed pose, with what is not known left empty. Live poses are skipped.
 *
 * @example
 * { source: poses, sinks: [csvSink({ path: 'poses.csv' })] }
 */
export function csvSink({ path }: OutputOptions = {}): Sink<Pose> {
  return poseLines(path, () => {
    const time = lastAnswerOf((seconds) => String(roundTo(seconds, 6)));
    return {
      header: `${POSE_COLUMNS.join(',')}\n`,
      row: (pose) =>
        `${time(pose.time)},${csvCell(pose.athlete)},${formatNumber(pose.x, 4)},${formatNumber(pose.y, 4)},` +
        `${formatDegrees(pose.heading)},${formatNumber(pose.speed, 3)},${formatDegrees(pose.yawRate)},` +
        `${formatNumber(pose.sdX, 4)},${formatNumber(pose.sdY, 4)},${formatDegrees(pose.sdHeading)},` +
        `${pose.status}\n`,
    };
  });
}
