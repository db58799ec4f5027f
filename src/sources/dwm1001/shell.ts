import { pause } from '../../net/keep-connected.js';
import { latin1 } from '../live/bytes.js';
import { lineSession } from '../live/frame-splitter.js';
import type { Connection, Session } from '../live/connection.js';
import type { Reporter } from '../live/reporter.js';
import { parseDwm1001Line, type Dwm1001Line } from './parse-line.js';

/** Seconds between a tag's updates at the fastest rate. */
export const SUPERFRAME = 0.1;

export const DWM1001_COMMANDS = ['lec', 'les'] as const;

/** The shell's command that starts, and stops, its stream: `lec` for CSV or `les` for text. */
export type Dwm1001Command = (typeof DWM1001_COMMANDS)[number];

/** Seconds between looks at whether the stream runs. */
const CHECK_INTERVAL = 0.1;
/** Seconds that a stream gets to show itself in a port that has just opened. Enough for one at 1 Hz. */
const FIRST_LISTEN = 1.2;
/** Seconds of silence after which the shell is asked whether it is still there. */
const QUIET = 2;
/** Seconds: more than the ten between the updates of a tag at rest. */
const LONGEST_SILENCE = 12;
/** Seconds that the shell gets to show its prompt, and the node to restart. */
const PROMPT_WAIT = 1.2;
/** Two returns open the shell. A node in low-power mode loses the bytes that wake it, so more are ready. */
const WAKE_UP = Array.from({ length: 8 }, () => '\r');

const seconds = (): number => performance.now() / 1000;

/** How a source uses the shell. */
interface ShellUse<Line> {
  readonly command: Dwm1001Command;
  readonly report: Reporter;
  /** Picks the lines of the wanted stream. */
  readonly wants: (line: Dwm1001Line) => line is Dwm1001Line & Line;
  /** Takes those that came together. */
  readonly take: (lines: readonly Line[]) => void;
}

/**
 * Gets a node streaming from any state, and keeps it so. The commands toggle, and nothing tells whether a silent
 * stream is on. So a running stream is left alone, and one that stays silent is brought to a known state by a reset.
 */
export class Dwm1001Shell<Line> implements Session {
  readonly #lines: Session;
  readonly #use: ShellUse<Line>;
  #heardAt = -Infinity;
  #prompted = false;
  #rest = '';
  /** With both streams on, each round comes twice. Only the form that came first is read. */
  #form: Dwm1001Command | undefined;

  constructor(use: ShellUse<Line>) {
    this.#lines = lineSession('text', use.report, (frames, rest) => this.#read(frames, rest));
    this.#use = use;
  }

  receive(bytes: Uint8Array): void {
    this.#lines.receive(bytes, '');
  }

  sent(bytes: Uint8Array): void {
    if (latin1(bytes) === `${this.#use.command}\r`) this.#form = undefined;
  }

  lost(): void {
    this.#lines.lost?.();
  }

  #read(frames: readonly string[], rest: string): void {
    // The prompt has no line end, so an old one stays at the start of whatever comes next.
    const fresh = [...frames, rest].join('\n').slice(this.#rest.includes('dwm>') ? this.#rest.length : 0);
    this.#prompted ||= fresh.includes('dwm>');
    this.#rest = rest;
    const lines: Line[] = [];
    for (const frame of frames) {
      const line = parseDwm1001Line(frame);
      const form = frame.includes('[') ? 'les' : 'lec';
      if (!line) this.#use.report.junk(frame);
      else if (this.#use.wants(line) && form === (this.#form ??= form)) lines.push(line);
    }
    if (lines.length > 0) this.#heardAt = seconds();
    this.#use.take(lines);
  }

  async drive(connection: Connection): Promise<void> {
    const { signal, write } = connection;
    let [startedAt, askedAt] = [-Infinity, -Infinity];
    const since = (...times: number[]): number => seconds() - Math.max(this.#heardAt, ...times);
    await pause(FIRST_LISTEN, signal);
    while (!signal.aborted) {
      await pause(CHECK_INTERVAL, signal);
      if (since(startedAt, askedAt) < QUIET) continue;
      // `si` changes nothing. Only the shell answers it, and without the shell no stream is on.
      let inShell = await this.#ask(connection, ['si\r']);
      askedAt = seconds();
      if (since() < QUIET || (inShell && since(startedAt) < LONGEST_SILENCE)) continue;
      if (inShell && startedAt > -Infinity) {
        write('reset\r');
        await pause(PROMPT_WAIT, signal);
        inShell = false;
      }
      if (!inShell && !(await this.#ask(connection, WAKE_UP))) continue;
      if (since() < QUIET) continue;
      write(`${this.#use.command}\r`);
      startedAt = seconds();
    }
  }

  /** Writes one text after another until a prompt follows, and tells whether one did. */
  async #ask({ signal, write }: Connection, texts: readonly string[]): Promise<boolean> {
    const prompted = (): boolean => this.#prompted;
    this.#prompted = false;
    for (let i = 0; (i - texts.length) * CHECK_INTERVAL < PROMPT_WAIT && !prompted(); i++) {
      const text = texts[i];
      if (text !== undefined) write(text);
      await pause(CHECK_INTERVAL, signal);
    }
    return prompted();
  }
}
