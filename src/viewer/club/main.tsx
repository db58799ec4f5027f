/** The club's page: its header, and the screen that the address names. */
import { render, type VNode } from 'preact';
import type { ControlState, WatchState } from '../../format/club-messages.js';
import { formatDuration } from '../format.js';
import { UNREACHABLE } from './api.js';
import { Button, Empty, Note } from './controls.js';
import { Court, Record } from './record.js';
import { Review } from './review.js';
import { SetUp } from './set-up.js';
import { linkTo, store, type Screen } from './store.js';

const SCREENS = [
  ['set-up', 'Set up'],
  ['record', 'Record'],
  ['review', 'Review'],
] as const;

const TAKE_WORDS = { practice: 'Recording', check: 'Check drive', survey: 'Survey drive' };

const LINK_WORDS = {
  lost: `${UNREACHABLE} Trying again. A recording continues if that computer is still on.`,
  refused: 'This link is no longer valid. Scan the new QR code.',
};

/** It must always be plain whether a recording is being made, and when the page cannot know. */
function statusOf(state: ControlState | WatchState | undefined): {
  words: string;
  tone: string;
  time?: string;
} {
  if (store.link !== 'open') return { words: 'No connection', tone: 'unknown' };
  if (!state) return { words: 'Connecting', tone: 'idle' };
  if (!state.take) return { words: 'Not recording', tone: 'idle' };
  const { purpose, seconds, problem } = state.take;
  const time = formatDuration(seconds);
  return problem === null
    ? { words: TAKE_WORDS[purpose], tone: 'on', time }
    : { words: 'Nothing is saved', tone: 'unknown', time };
}

function pathNow(): string[] {
  try {
    return location.hash.split('/').slice(1).map(decodeURIComponent);
  } catch {
    return [];
  }
}

function Screens({ state, path: [screen, ...rest] }: Screen & { readonly path: readonly string[] }): VNode {
  if (screen === 'record') return <Record state={state} />;
  return screen === 'review' ? <Review state={state} path={rest} /> : <SetUp state={state} step={rest[0]} />;
}

function App(): VNode {
  const { state, link, toast } = store;
  if (state?.role === 'control' && !SCREENS.some(([name]) => name === pathNow()[0]))
    history.replaceState(null, '', linkTo(state.club.devices.length > 0 ? 'record' : 'set-up'));
  const [path, status, name] = [pathNow(), statusOf(state), state?.name ?? 'wheeltrack'];
  document.title = state?.take ? `● ${status.words} · ${name}` : name;
  return (
    <>
      <header data-tone={status.tone}>
        <img src="icon.svg" alt="" width="32" height="32" />
        <h1>{name}</h1>
        {state?.role === 'control' && (
          <nav class="tabs" aria-label="Screens">
            {SCREENS.map(([screen, label]) => (
              <a key={screen} href={linkTo(screen)} aria-current={screen === path[0] ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
        )}
        <p id="recording">
          <span>
            <b role="status">{status.words}</b> {status.time}
          </span>
        </p>
      </header>
      {link !== 'open' && <Note tone="bad">{LINK_WORDS[link]}</Note>}
      {link === 'open' && state?.take?.problem && <Note tone="bad">{state.take.problem}</Note>}
      {state?.role === 'control' && <Screens state={state} path={path} />}
      {state?.role === 'watch' && (
        <main class="fill">
          <Court />
        </main>
      )}
      {!state && <Empty title="Opening the club" />}
      {toast && (
        <div class={`toast ${toast.isError ? 'bad' : ''}`} role="alert">
          <p>{toast.text}</p>
          {toast.undo && <Button onPress={toast.undo}>Undo</Button>}
          <Button look="quiet" onPress={() => store.say(undefined)}>
            Close
          </Button>
        </div>
      )}
    </>
  );
}

const root = document.getElementById('app') ?? document.body;
store.onChange = () => render(<App />, root);
// Only the offer to undo outlasts its screen, within Review.
addEventListener('hashchange', () =>
  store.say(store.toast?.undo && pathNow()[0] === 'review' ? store.toast : undefined),
);
// A file that is dropped beside its place would replace the page.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());
store.onChange();
void store.poll();
