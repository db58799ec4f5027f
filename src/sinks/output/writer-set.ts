import type { SinkWriter } from '../../runtime/sink.js';

/** The open files of a sink that writes several. Each is closed or aborted once, whichever of them fails. */
export class WriterSet<T> {
  readonly #open: SinkWriter<T>[] = [];

  add(writer: SinkWriter<T>): SinkWriter<T> {
    this.#open.push(writer);
    return writer;
  }

  /** Closes them in turn. After one that fails, the rest are aborted. */
  async close(): Promise<void> {
    try {
      for (let writer = this.#open.shift(); writer; writer = this.#open.shift()) await writer.close();
    } finally {
      await this.abort();
    }
  }

  /** Aborts those that are still open. */
  async abort(): Promise<void> {
    await Promise.all(this.#open.splice(0).map(async (writer) => writer.abort()));
  }
}
