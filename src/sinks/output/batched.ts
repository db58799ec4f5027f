import type { SinkContext, SinkWriter } from '../../runtime/sink.js';

/** Characters at which a batch goes out at once: a system call then costs next to nothing per row. */
const BATCH_LENGTH = 64 * 1024;

/** Joins small writes. What was written in one turn of the event loop goes out at the end of that turn. */
export function batched(writer: SinkWriter<string>, fail: SinkContext['fail']): SinkWriter<string> {
  let batch = '';
  let due: NodeJS.Immediate | undefined;

  function flush(): void {
    const text = batch;
    batch = '';
    if (text !== '') writer.write(text);
  }

  function flushWhenDue(): void {
    due = undefined;
    try {
      flush();
    } catch (error) {
      fail(error);
    }
  }

  return {
    write(text) {
      batch += text;
      if (batch.length >= BATCH_LENGTH) flush();
      else due ??= setImmediate(flushWhenDue);
    },
    async close() {
      clearImmediate(due);
      try {
        flush();
      } catch (error) {
        await writer.abort();
        throw error;
      }
      await writer.close();
    },
    abort() {
      clearImmediate(due);
      return writer.abort();
    },
  };
}
