import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Pose } from '../../model/pose.js';
import { requirePose } from '../../model/require-pose.js';
import type { Setup } from '../../model/setup.js';
import type { Sink, SinkContext, SinkWriter } from '../../runtime/sink.js';
import { quote } from '../../model/quote.js';
import { openOutput, type OutputOptions } from '../atomic-file.js';

/** Where a sink writes, and whose poses. */
export interface ExportOptions extends OutputOptions {
  /** The athletes whose poses will come. */
  readonly setup: Pick<Setup, 'athletes'>;
}

/** How a format spells poses. It is made anew for each run, so it may keep state. */
export interface PoseLayout {
  readonly header?: string;
  /** One line, with its line feed. */
  readonly row: (pose: Pose) => string;
}

/** Lets through the poses that belong in a file: final ones with a position, up to the limit on rows. */
export function finalPoses(writer: SinkWriter<Pose>, { diagnostics }: SinkContext): SinkWriter<Pose> {
  let rows = 0;
  return {
    ...writer,
    write(pose) {
      requirePose(pose);
      if (pose.stage === 'live') return;
      if (!Number.isFinite(pose.time + pose.x + pose.y)) {
        const message = `A pose of athlete ${quote(pose.athlete)} has no finite time or position.`;
        diagnostics.drop({ code: 'impossible-pose', athlete: pose.athlete, message });
        return;
      }
      if (++rows > LIMITS.outputRows) {
        const most = LIMITS.outputRows.toLocaleString('en-US');
        throw new InputError(
          `An output holds at most ${most} poses. Lower the rate, or split the recording.`,
        );
      }
      writer.write(pose);
    },
  };
}

/** A sink that writes one line for each final pose. */
export function poseLines(path: string | undefined, layout: () => PoseLayout): Sink<Pose> {
  return {
    async open(context) {
      const { header = '', row } = layout();
      const output = await openOutput(path, context);
      // The header waits for a row or the end, so that a run that fails at its start prints nothing.
      let pending = header;
      const write = (pose: Pose): void => {
        output.write(pending + row(pose));
        pending = '';
      };
      const close = (): ReturnType<typeof output.close> => {
        output.write(pending);
        return output.close();
      };
      return finalPoses({ write, close, abort: output.abort }, context);
    },
  };
}
