/** Keeps each recording's summary, so that it is tracked once. Anything wrong with the cache only costs time. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, readFile, readdir, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../model/errors.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import type { RecordingSummary } from '../../sinks/season/summary.js';

export const CACHE_FOLDER = '.wheeltrack-cache';

interface Entry {
  /** Of the program and its settings. */
  readonly method: string;
  /** Of the files' sizes and times, which are quick to check. */
  readonly stamps: string;
  /** Of the files' bytes, which stay the same when a folder is copied. */
  readonly contents: string;
  readonly summary: RecordingSummary;
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

async function digestFiles(paths: readonly string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const path of paths) {
    hash.update(`\0${basename(path)}\0`);
    for await (const bytes of createReadStream(path)) hash.update(bytes as Buffer);
  }
  return hash.digest('hex');
}

async function digestStamps(paths: readonly string[]): Promise<string> {
  const all = await Promise.all(paths.map((path) => stat(path, { bigint: true })));
  return digest([paths, all.map(({ ino, size, mtimeNs, ctimeNs }) => [ino, size, mtimeNs, ctimeNs])].join());
}

/** Of wheeltrack's own code, since two builds with one version number can track differently. */
export async function digestProgram(
  root = fileURLToPath(new URL('../..', import.meta.url)),
): Promise<string> {
  const names = (await readdir(root, { recursive: true })).filter((name) => /\.[jt]s$/.test(name)).sort();
  return digestFiles(names.map((name) => join(root, name)));
}

/** A file for each recording: a line with a checksum, and then an `Entry` as JSON. */
export class SummaryCache {
  readonly #folder: string;
  readonly #used = new Set<string>();

  /** Entries that were made with another `method` are not used. */
  constructor(
    root: string,
    private readonly method: string,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#folder = join(root, CACHE_FOLDER);
  }

  /** The summary of the recording with this name and these files: the stored one, or else the one from `make`. */
  async get(
    name: string,
    files: readonly string[],
    make: () => Promise<RecordingSummary>,
  ): Promise<RecordingSummary> {
    const file = digest(name).slice(0, 32);
    this.#used.add(file);
    const [stored, stamps] = await Promise.all([this.#read(file), digestStamps(files)]);
    if (stored?.stamps === stamps) return stored.summary;
    const contents = await digestFiles(files);
    const summary = stored?.contents === contents ? stored.summary : await make();
    // A recording that is still being written has moved on since its digest was taken.
    if (stamps === (await digestStamps(files)))
      await this.#write(file, { method: this.method, stamps, contents, summary });
    return summary;
  }

  /** Removes the entries that nobody has asked for: their recordings are gone. */
  async prune(): Promise<void> {
    const names = await readdir(this.#folder).catch(() => []);
    const stale = names.filter((name) => /^[\da-f]{32}$/.test(name) && !this.#used.has(name));
    await Promise.allSettled(stale.map((name) => rm(join(this.#folder, name))));
  }

  async #read(file: string): Promise<Entry | undefined> {
    const text = await readFile(join(this.#folder, file), 'utf8').catch(() => '');
    const [checksum, json = ''] = text.split('\n');
    const entry = checksum === digest(json) ? (JSON.parse(json) as Entry) : undefined;
    return entry?.method === this.method ? entry : undefined;
  }

  async #write(file: string, entry: Entry): Promise<void> {
    const json = JSON.stringify(entry);
    try {
      await mkdir(this.#folder, { recursive: true });
      await writeOutput({ path: join(this.#folder, file), text: `${digest(json)}\n${json}\n` });
    } catch (error) {
      const message = `The figures cannot be kept for next time, so the recordings will be tracked again. ${messageOf(error)}`;
      this.diagnostics.warn({ code: 'no-cache', message });
    }
  }
}
