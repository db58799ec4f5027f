import { format, parse } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Diagnostics } from '../runtime/diagnostics.js';
import { InputError } from '../model/errors.js';
import type { Pose } from '../model/pose.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';
import { quote } from '../model/quote.js';
import { roundTo } from '../model/units.js';
import { openOutput } from './atomic-file.js';
import { destinationOf } from './output/destination.js';
import { distinctNames } from './output/distinct-names.js';
import { formatNumber } from './output/format-number.js';
import { finalPoses, type ExportOptions } from './output/pose-writer.js';
import { WriterSet } from './output/writer-set.js';

/** Characters of an id kept in a file's name. */
const ID_LENGTH = 40;

function pathsFor({ path, setup: { athletes } }: ExportOptions): Map<string, string | undefined> {
  if (athletes.length <= 1) return new Map(athletes.map(({ id }) => [id, path]));
  if (path === undefined || destinationOf(path).kind !== 'file') {
    throw new InputError(
      `A TUM file holds one trajectory, and there are ${athletes.length} athletes. ` +
        'Choose one with --athlete, or name a file, as with --out poses.tum, to get one for each athlete beside it.',
    );
  }
  const { dir, name, ext } = parse(path);
  const suffix = distinctNames((id) => id.slice(0, ID_LENGTH).replace(/[^\p{L}\p{N}-]/gu, '_'));
  return new Map(athletes.map(({ id }) => [id, format({ dir, name: `${name}-${suffix(id)}`, ext })]));
}

function row({ time, x, y, heading = 0 }: Pose): string {
  const rotation = `0 0 ${roundTo(Math.sin(heading / 2), 6)} ${roundTo(Math.cos(heading / 2), 6)}`;
  return `${roundTo(time, 6)} ${formatNumber(x, 4)} ${formatNumber(y, 4)} 0 ${rotation}\n`;
}

function warnOfNoHeading(athlete: string, diagnostics: Diagnostics): void {
  const message = `Athlete ${quote(athlete)} has poses without a heading. TUM needs one, so they face along x.`;
  diagnostics.warn({ code: 'no-heading', athlete, message });
}

async function openFiles(options: ExportOptions, context: SinkContext): Promise<SinkWriter<Pose>> {
  const paths = pathsFor(options);
  const outputs = new Map<string, SinkWriter<string>>();
  const files = new WriterSet<string>();
  const failures: unknown[] = [];
  const fail = (error: unknown): void => {
    failures.push(error);
    context.fail(error);
  };
  try {
    for (const [athlete, path] of paths)
      outputs.set(athlete, files.add(await openOutput(path, { ...context, fail })));
  } catch (error) {
    await files.abort();
    throw error;
  }

  function write(pose: Pose): void {
    const output = outputs.get(pose.athlete);
    if (!output) throw new InputError(`Athlete ${quote(pose.athlete)} is not in the setup given to tumSink.`);
    if (pose.heading === undefined) warnOfNoHeading(pose.athlete, context.diagnostics);
    output.write(row(pose));
  }

  async function close(): Promise<void> {
    // Every file's last rows go out first, so that a full disk cannot leave some new files and some old.
    await nextTurn();
    if (failures.length > 0) return files.abort();
    await files.close();
    const message = `Wrote one trajectory for each athlete: ${[...paths.values()].join(', ')}`;
    if (paths.size > 1) context.diagnostics.note({ code: 'files-written', message });
  }

  return { write, close, abort: () => files.abort() };
}

/**
 * Writes smoothed poses as TUM trajectories, which evo reads. Such a file holds one trajectory, so with several
 * athletes `poses.tum` becomes `poses-4.tum`, `poses-5.tum` and so on. A pose without a heading gets no rotation,
 * and a warning.
 *
 * @example
 * { source: poses, sinks: [tumSink({ path: 'poses.tum', setup })] }
 */
export function tumSink(options: ExportOptions): Sink<Pose> {
  return { open: async (context) => finalPoses(await openFiles(options, context), context) };
}
