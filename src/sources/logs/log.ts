import { InputError } from '../../model/errors.js';
import { LIMITS, isPossibleRange } from '../../model/limits.js';
import type { Anchor, Point, StreamName } from '../../model/setup.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { isFailedFix } from '../live/failed-fix.js';
import { Channel, type Entry, type Scratch } from './channel.js';
import type { ImportQuestions } from './questions.js';
import { checkOneRun, checkSpan } from './stamps.js';

/** Stands for the athlete in a log that does not name its tag. */
export const UNNAMED = '';

/** Levels that are kept on each side of an edge: enough to show how finely the signal was sampled. */
const AROUND_EDGE = 3;

/** Levels without the long stretches in which nothing changes. */
function* aroundEdges(levels: Iterable<Entry>): Generator<Entry> {
  let [held, due, last]: [Entry[], number, number?] = [[], 1];
  for (const row of levels) {
    if (row.values[0] !== (last ?? row.values[0])) due = AROUND_EDGE;
    last = row.values[0];
    if (due-- > 0) yield* [...held.splice(0), row];
    else held = [...held.slice(1 - AROUND_EDGE), row];
  }
  yield* held.slice(-1);
}

/** What a reader finds in one file. It drops and counts what no device can have measured. */
export class Log {
  readonly path: string;
  readonly diagnostics: Diagnostics;
  /** Those that the log gives a place for. */
  anchors: readonly Anchor[] = [];
  /** The date-times, as ISO texts, of which one is the moment when its clock read `time` (default: its start). */
  wallClock: { readonly texts: readonly string[]; readonly time?: number } | undefined;
  /** Remarks for the user. */
  readonly findings: string[] = [];
  /** Accelerations on stamps of their own. Their sum is what the log's only sensor read. */
  readonly accelerations: Channel[] = [];
  /** What turns its accelerations into m/s². Default: gravity shows whether they are in g, mg or m/s². */
  accelerationScale: number | undefined;
  /** What to ask if its readings may be no gyro's, even with the axis that the user gives. */
  doubt: ((axis?: string) => ImportQuestions | undefined) | undefined;
  readonly #scratch: Scratch;
  readonly #parts = new Map<string, { channel: Channel; device: string }>();

  constructor(path: string, scratch: Scratch, diagnostics: Diagnostics) {
    [this.path, this.#scratch, this.diagnostics] = [path, scratch, diagnostics];
  }

  /** Its channels but for the sync signal, each with the name of its sensor. Those of `imus` are as logged. */
  get parts(): { channel: Channel; device: string }[] {
    return [...this.#parts.values()].filter(({ channel }) => channel.stream !== 'sync' && channel.length > 0);
  }

  /** Its sync signal, if it has one. */
  levels(): Channel | undefined {
    const levels = this.channel('sync', UNNAMED);
    return levels.length > 0 ? levels.with(aroundEdges(levels.rows())) : undefined;
  }

  /** Another file that is read with this one. */
  beside(path: string): Log {
    return new Log(path, this.#scratch, this.diagnostics);
  }

  /** The channel of a tag or body, by the log's own name for it. */
  channel(stream: StreamName, athlete: string, device = ''): Channel {
    const key = `${stream}\n${athlete}\n${device}`;
    const known = this.#parts.get(key)?.channel;
    if (known) return known;
    if (this.#parts.size > LIMITS.athletes) throw this.#tooMany(`${LIMITS.athletes} athletes or sensors`);
    const channel = new Channel({ stream, athlete }, this.#scratch);
    this.#parts.set(key, { channel, device });
    return channel;
  }

  /** Puts what `change` makes of each channel in its place. */
  update(change: (channel: Channel) => Channel): void {
    for (const part of this.#parts.values()) part.channel = change(part.channel);
  }

  /** Leaves out the positions of a tag, or by default of all, if there are ranges. */
  preferRanges(tag?: string): void {
    if (!this.parts.some(({ channel }) => channel.stream === 'ranges')) return;
    this.update((each) =>
      each.stream === 'positions' && each.athlete === (tag ?? each.athlete) ? each.with([]) : each,
    );
  }

  /** Refuses a wild stamp, and a clock that restarts. */
  checkStamps(): void {
    for (const { channel } of this.parts)
      for (const check of [checkSpan, checkOneRun]) check(this.path, channel);
  }

  range(time: number, tag: string, anchor: string, range: number, line = 0): void {
    const channel = this.channel('ranges', tag);
    if (isPossibleRange(range)) channel.addRange(time, anchor, range, line);
    else this.drop('impossible-range', `${range} m is not a possible range.`, line);
    if (channel.anchors.length > LIMITS.anchors) throw this.#tooMany(`${LIMITS.anchors} anchors`);
  }

  /** A failed fix is at 0, 0, and may keep a height. One without `z` has been checked by its parser. */
  position(time: number, tag: string, fix: (Point & { z?: number }) | undefined, line = 0): void {
    const failed = fix?.z !== undefined && isFailedFix({ x: fix.x, y: fix.y });
    if (fix && !failed && Math.hypot(fix.x, fix.y) <= LIMITS.coordinate)
      this.channel('positions', tag).add(time, [fix.x, fix.y], line);
    else this.drop('no-fix', 'The tag has no position, or is at exactly 0, 0, 0 or straight above.', line);
  }

  drop(code: string, text: string, line = 0, count = 1): void {
    const message = `${this.path}${line > 0 ? `:${line}` : ''}: ${text}`;
    this.diagnostics.drop({ code, source: this.path, message }, count);
  }

  warn(code: string, text: string): void {
    this.diagnostics.warn({ code, source: this.path, message: `${this.path}: ${text}` });
  }

  #tooMany(limit: string): InputError {
    const message = `It is past the limit of ${limit}. Name the right columns with --column.`;
    return new InputError(message, { file: this.path });
  }
}

/** A file whose format is known, and the means to read it. */
export interface Reader {
  /** The name that users are told. */
  readonly format: string;
  readonly holds: 'gyro' | 'ranges' | 'positions' | 'truth' | 'unknown';
  /** Whether it is a table whose ids are athletes', not tags'. */
  readonly isTable?: boolean;
  /** The files that are read with it, as its accelerations. */
  readonly companions?: readonly string[];
  readonly read: (log: Log) => void;
}
