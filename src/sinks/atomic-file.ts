/** The one way to an output path: a failure leaves no half-written file, and an earlier file as it was. */
import { currentContext } from '../runtime/run-context.js';
import type { SinkContext, SinkWriter } from '../runtime/sink.js';
import { batched } from './output/batched.js';
import { destinationOf } from './output/destination.js';
import { fileWriter } from './output/file-writer.js';
import { outlasting, type TextWriter } from './output/outlasting.js';
import { deviceWriter, pipeWriter, standardWriter } from './output/stream-writer.js';

/** Where a sink writes. */
export interface OutputOptions {
  /** A file, which appears once it is complete; or a pipe or device. Default: standard output. */
  readonly path?: string | undefined;
}

async function writerFor(path: string | undefined, context: SinkContext): Promise<TextWriter> {
  const destination = destinationOf(path);
  switch (destination.kind) {
    case 'file':
      return fileWriter(destination.name, destination.target);
    case 'standard':
      return standardWriter(destination.name, destination.fd, context);
    case 'device':
      return deviceWriter(destination.name, context);
    case 'pipe':
      return pipeWriter(destination.name, context);
  }
}

/**
 * Opens an output for text. Links are followed, a slow reader holds the valve, and a path that cannot be written
 * is an `InputError`. When `close` fails it has cleaned up, as `abort` would. A live run outlasts a failure.
 */
export async function openOutput(
  path: string | undefined,
  context: SinkContext,
): Promise<SinkWriter<string>> {
  const writer = await outlasting(path ?? 'standard output', context, (own) => writerFor(path, own));
  return batched(writer, context.fail);
}

/** Writes a whole text to an output, by the rules of `openOutput`. */
export async function writeOutput({ path, text }: OutputOptions & { readonly text: string }): Promise<void> {
  // A stream that failed says so again as it closes.
  const writer = await writerFor(path, { ...currentContext(), fail: () => undefined });
  try {
    writer.write(text);
  } catch (error) {
    await writer.abort();
    throw error;
  }
  await writer.close();
}
