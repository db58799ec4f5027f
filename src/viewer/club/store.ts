import type { ControlState, JobKind, JobResults, JobState, WatchState } from '../../format/club-messages.js';
import { jobId } from '../../format/club-messages.js';
import type { Club } from '../../format/club.js';
import { messageOf } from '../../model/errors.js';
import { Refused, call } from './api.js';

/** Milliseconds between looks at the server's state. */
const POLL_INTERVAL = 400;

/** A message at the foot of the page. */
export interface Toast {
  readonly text: string;
  readonly isError?: boolean;
  readonly undo?: () => void;
}

/** The answer to a change: the new state, and the id of what it made. */
interface Changed {
  readonly state: ControlState;
  readonly result?: string;
}

type Edit = (club: Club) => Club;

/** The page's copy of the server's state. Requests take turns, so that an old answer never replaces a newer one. */
class Store {
  link: 'open' | 'lost' | 'refused' = 'open';
  toast: Toast | undefined;
  /** Counts the changes that this page has made. */
  changes = 0;
  onChange: () => void = () => undefined;
  #state: ControlState | WatchState | undefined;
  /** The edits that the server has not confirmed yet. They are on show already. */
  readonly #edits: Edit[] = [];
  #latest: Promise<unknown> = Promise.resolve();

  get state(): ControlState | WatchState | undefined {
    const state = this.#state;
    return state?.role === 'control'
      ? { ...state, club: this.#edits.reduce((club, edit) => edit(club), state.club) }
      : state;
  }

  say(toast: Toast | undefined): void {
    this.toast = toast;
    this.onChange();
  }

  async poll(): Promise<void> {
    await this.#inTurn(async () => {
      try {
        [this.#state, this.link] = [await call<ControlState | WatchState>('GET', ['state']), 'open'];
      } catch (error) {
        this.link = error instanceof Refused && error.status === 401 ? 'refused' : 'lost';
      }
    });
    setTimeout(() => void this.poll(), POLL_INTERVAL);
  }

  /** Asks for a change. Resolves to undefined if it failed, and the page then says why. */
  act(method: string, parts: readonly string[], body?: unknown): Promise<Changed | undefined> {
    // It would wait for its turn, and then happen when nobody expects it.
    if (this.link === 'open') return this.#inTurn(() => this.#change(method, parts, body));
    this.say({ text: 'There is no connection, so nothing was changed.', isError: true });
    return Promise.resolve(undefined);
  }

  /** Saves a change to the club. */
  edit(edit: Edit): void {
    this.#edits.push(edit);
    this.onChange();
    void this.#inTurn(async () => {
      const state = this.#state;
      if (state?.role === 'control')
        await this.#change('PUT', ['club'], { club: edit(state.club), revision: state.revision });
      this.#edits.splice(this.#edits.indexOf(edit), 1);
    });
  }

  async #change(method: string, parts: readonly string[], body: unknown): Promise<Changed | undefined> {
    try {
      const answer = await call<Changed>(method, parts, body);
      this.#state = answer.state;
      this.changes++;
      if (this.toast?.isError) this.toast = undefined;
      return answer;
    } catch (error) {
      this.toast = { text: messageOf(error), isError: true };
      return undefined;
    }
  }

  #inTurn<T>(request: () => Promise<T>): Promise<T> {
    const result = this.#latest.then(request).finally(() => this.onChange());
    this.#latest = result.catch(() => undefined);
    return result;
  }
}

export const store = new Store();

/** What every screen is given. */
export interface Screen {
  readonly state: ControlState;
}

export function jobOf<Kind extends JobKind>(
  { jobs }: ControlState,
  kind: Kind,
  recording?: string,
): JobState<JobResults[Kind]> | undefined {
  return jobs[jobId(kind, recording)] as JobState<JobResults[Kind]> | undefined;
}

export const startJob = (kind: JobKind, details: object = {}): Promise<unknown> =>
  store.act('POST', ['jobs'], { ...details, kind });

export const dismissJob = (kind: JobKind, recording?: string): void =>
  void store.act('DELETE', ['jobs', jobId(kind, recording)]);

/** The link to a screen, such as `#/review/season`. */
export const linkTo = (...parts: readonly string[]): string => `#/${parts.map(encodeURIComponent).join('/')}`;

export const go = (...parts: readonly string[]): void => void (location.hash = linkTo(...parts));
