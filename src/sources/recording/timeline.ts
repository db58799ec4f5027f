import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';

/** A stamp and where it stands. */
export interface Stamp {
  readonly time: number;
  readonly file: string;
  readonly line: number;
}

/** Rows that lie together in time. */
export interface RowCluster {
  readonly first: Stamp;
  readonly last: Stamp;
  readonly rows: number;
}

interface Slot {
  first: number;
  firstLine: number;
  last: number;
  lastLine: number;
  rows: number;
}

/** Rows are counted per slot of this many seconds. An empty slot ends a stretch. */
const SLOT = 300;
const MAX_SLOTS = (2 * LIMITS.timeSpan) / SLOT;
/** A stretch of at most this many rows, beside one with ten times as many, is a fault and not a session. */
const MAX_WILD_ROWS = 3;
/** As Unix time this is the year 5138; in milliseconds, 1973. */
const LATEST_SECONDS = 1e11;

const largest = (stretches: readonly RowCluster[]): RowCluster =>
  stretches.reduce((a, b) => (b.rows > a.rows ? b : a));

/** Refuses stretches that span more than the limit, naming the stamp that is farthest from most rows. */
export function checkSpan(stretches: readonly RowCluster[]): void {
  if (stretches.length === 0) return;
  const main = largest(stretches).first;
  if (Math.abs(main.time) > LATEST_SECONDS) {
    const cure = 'Name the unit in the header: time_ms, time_us or time_ns.';
    throw new InputError(`The time ${main.time} is too large to be in seconds. ${cure}`, main);
  }
  const first = stretches.map((each) => each.first).reduce((a, b) => (b.time < a.time ? b : a));
  const last = stretches.map((each) => each.last).reduce((a, b) => (b.time > a.time ? b : a));
  if (last.time - first.time <= LIMITS.timeSpan) return;
  const [odd, other] = main.time - first.time > last.time - main.time ? [first, last] : [last, first];
  const message =
    `The time ${odd.time} s is too far from ${other.time} s at ${other.file}:${other.line}: the limit is ` +
    `${LIMITS.timeSpan / 86_400} days. If the rows are on different clocks, run \`wheeltrack sync\`; ` +
    'otherwise correct the stamp, or name its unit in the header, as in time_ms.';
  throw new InputError(message, odd);
}

/** Where in time a file's rows lie, in memory that does not grow with their number. */
export class Timeline {
  readonly #file: string;
  readonly #slots = new Map<number, Slot>();

  constructor(file: string) {
    this.#file = file;
  }

  add(time: number, line: number): void {
    const index = Math.floor(time / SLOT);
    const slot = this.#slots.get(index);
    if (!slot) {
      this.#slots.set(index, { first: time, firstLine: line, last: time, lastLine: line, rows: 1 });
      if (this.#slots.size > MAX_SLOTS) checkSpan(this.#stretches());
      return;
    }
    slot.rows++;
    if (time < slot.first) {
      slot.first = time;
      slot.firstLine = line;
    } else if (time > slot.last) {
      slot.last = time;
      slot.lastLine = line;
    }
  }

  /** The stretches that hold the data, and the few rows that lie far from all others. */
  split(): { sound: RowCluster[]; wild: RowCluster[] } {
    const stretches = this.#stretches();
    const most = stretches.length > 0 ? largest(stretches).rows : 0;
    const isWild = ({ rows }: RowCluster): boolean => rows <= MAX_WILD_ROWS && rows * 10 <= most;
    return { sound: stretches.filter((each) => !isWild(each)), wild: stretches.filter(isWild) };
  }

  #stretches(): RowCluster[] {
    const file = this.#file;
    const stretches: RowCluster[] = [];
    for (const [index, slot] of [...this.#slots].sort(([a], [b]) => a - b)) {
      const earlier = index - 1 !== index && this.#slots.has(index - 1) ? stretches.pop() : undefined;
      stretches.push({
        first: earlier?.first ?? { time: slot.first, file, line: slot.firstLine },
        last: { time: slot.last, file, line: slot.lastLine },
        rows: (earlier?.rows ?? 0) + slot.rows,
      });
    }
    return stretches;
  }
}
