import { codeOf } from '../../model/errors.js';
import type { SinkContext, SinkWriter } from '../../runtime/sink.js';
import { Outage } from './outage.js';

/** A writer of text. One that has a draft can put it aside, so that a failure does not take it away. */
export interface TextWriter extends SinkWriter<string> {
  /** Makes sure that all is on the disk. */
  readonly flush?: () => void;
  /** From now on the draft is an incomplete file that stays. Returns its path. */
  readonly keep?: () => string;
}

const WORDS = { trouble: 'not-saving', drop: 'not-saved', alarm: 'NOT SAVING.' };

function isStopped({ onStop }: SinkContext): boolean {
  let stopped = false;
  onStop(() => (stopped = true))();
  return stopped;
}

/**
 * Opens a writer whose failure does not end a live run, which cannot be run again: the failure is raised as a trouble,
 * what was written is kept, and the run ends in an error. A run on files fails at once, as does one whose reader left.
 */
export async function outlasting(
  name: string,
  context: SinkContext,
  open: (context: SinkContext) => Promise<TextWriter>,
): Promise<SinkWriter<string>> {
  const outage = new Outage(name, WORDS, context.diagnostics);
  let broken: { error: unknown } | undefined;
  let kept = '';
  const endsRun = (error: unknown): boolean =>
    !context.valve.live || (codeOf(error) === 'EPIPE' && !isStopped(context));

  function fail(error: unknown): void {
    broken = { error };
    if (endsRun(error)) context.fail(error);
    else outage.begin(error);
  }

  const writer = await open({ ...context, fail });

  function keep(error: unknown): string {
    if (endsRun(error)) throw error;
    return (kept = writer.keep ? `What was written is kept in ${writer.keep()}.` : '');
  }

  function write(text: string): void {
    if (broken && !endsRun(broken.error)) throw broken.error;
    writer.write(text);
  }

  return {
    write: (text) => outage.attempt(text, write, keep),
    async close() {
      try {
        // Some disks say that they are full only now.
        if (context.valve.live) writer.flush?.();
      } catch (error) {
        outage.begin(error, keep(error));
      }
      try {
        await writer.close();
      } catch (error) {
        if (!outage.failure || endsRun(error)) throw error;
      }
      const { failure, lost } = outage;
      if (!failure) return;
      const lack = lost > 0 ? `lacks ${lost.toLocaleString('en-US')} lines` : 'is incomplete';
      context.failAtEnd(
        new Error(`The output ${lack}. ${failure.message} ${kept}`.trim(), { cause: failure }),
      );
    },
    abort: writer.abort,
  };
}
