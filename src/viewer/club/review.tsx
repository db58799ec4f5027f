/** The Review screen: the list of recordings, and the season. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SEASON_FILES, type RecordingEntry, type RecordingList } from '../../format/club-messages.js';
import { SIMULATED_ENDING } from '../../format/club.js';
import { call, urlOf } from './api.js';
import { AskFirst, Button, Empty, JobView, Note, Progress } from './controls.js';
import { Import } from './import.js';
import { DeleteRecording, Recording, factsOf, restore } from './recording.js';
import { jobOf, linkTo, startJob, store, type Screen } from './store.js';
import { useFreshJob } from './use-fresh-job.js';

function Line({ entry, isLive }: { readonly entry: RecordingEntry; readonly isLive: boolean }): VNode {
  const { id, name, problem } = entry;
  return (
    <li class="row">
      <p class="grow">
        <b>{name}</b>
        <small>{factsOf(entry)}</small>
        {problem !== null && <small class="problem">It does not open. {problem}</small>}
      </p>
      {isLive ? (
        <a class="button start" href={linkTo('record')}>
          Being recorded
        </a>
      ) : (
        <>
          {problem === null && (
            <a class="button" href={linkTo('review', 'recording', id)} aria-label={`Report of ${name}`}>
              Report
            </a>
          )}
          {problem === null && (
            <a
              class="button"
              href={linkTo('review', 'recording', id, 'replay')}
              aria-label={`Replay of ${name}`}
            >
              Replay
            </a>
          )}
          <DeleteRecording entry={entry} />
        </>
      )}
    </li>
  );
}

async function erase(id: string): Promise<void> {
  // An offer to undo may still be on show.
  if (await store.act('DELETE', ['deleted', id])) store.say(undefined);
}

function Deleted({ entries }: { readonly entries: readonly RecordingEntry[] }): VNode {
  return (
    <details class="card">
      <summary>Deleted recordings ({entries.length})</summary>
      <ul class="list">
        {entries.map((entry) => (
          <li key={entry.id} class="row">
            <p class="grow">
              <b>{entry.name}</b>
              <small>{factsOf(entry)}</small>
            </p>
            <Button onPress={() => restore(entry.id)}>Restore</Button>
            <AskFirst
              question={`Erase ${entry.name} for good?`}
              detail="This cannot be undone."
              onPress={() => erase(entry.id)}
            >
              Erase
            </AskFirst>
          </li>
        ))}
      </ul>
    </details>
  );
}

function Season({ state }: Screen): VNode {
  const job = useFreshJob(state, 'season');
  return (
    <main class="fill">
      <div class="toolbar">
        <a class="button quiet" href={linkTo('review')}>
          ‹ Recordings
        </a>
        <h2 class="grow">Season</h2>
        {job?.stage === 'done' &&
          SEASON_FILES.map(({ name, label }) => (
            <a key={name} class="button" href={urlOf(['results', name], { download: '' })} download>
              ↓ {label}
            </a>
          ))}
      </div>
      <JobView job={job} doing="Making the season page" onRetry={() => startJob('season')}>
        {() => <iframe class="paper" src={urlOf(['results', SEASON_FILES[0].name])} title="Season" />}
      </JobView>
    </main>
  );
}

/** Milliseconds between looks at the list, for what another tablet or a command has changed. */
const LIST_INTERVAL = 5000;

/** The list, fetched again after each change that this page makes. */
function useList(...triggers: readonly unknown[]): RecordingList | undefined {
  const [list, setList] = useState<RecordingList>();
  useEffect(() => {
    let isCurrent = true;
    // The header tells of a lost connection.
    const load = (): void =>
      void call<RecordingList>('GET', ['recordings']).then(
        (loaded) => isCurrent && setList(loaded),
        () => undefined,
      );
    const timer = setInterval(load, LIST_INTERVAL);
    load();
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  }, [store.changes, ...triggers]);
  return list;
}

export function Review({
  state,
  path: [part, id, tab],
}: Screen & { readonly path: readonly string[] }): VNode {
  const list = useList(state.take?.id, jobOf(state, 'import')?.stage);
  if (part === 'season') return <Season state={state} />;
  if (!list)
    return (
      <main class="page">
        <Progress label="Reading the recordings" share={null} />
      </main>
    );
  const entry = list.recordings.find((each) => each.id === id);
  if (entry) return <Recording key={entry.id} state={state} entry={entry} tab={tab} />;
  const simulated = list.recordings.filter(({ name }) => name.endsWith(SIMULATED_ENDING)).length;
  return (
    <main class="page">
      <section class="card">
        <div class="row">
          <h2 class="grow">Recordings</h2>
          {list.recordings.length > 0 && (
            <a class="button main" href={linkTo('review', 'season')}>
              Season
            </a>
          )}
        </div>
        {simulated > 0 && simulated < list.recordings.length && (
          <Note tone="info">
            Simulated recordings count in the season too. Delete them when you have tried everything.
          </Note>
        )}
        {list.recordings.length === 0 && (
          <Empty title="No recordings yet">
            <p>Record a practice, or import the logs of your devices below.</p>
            <a class="button main" href={linkTo('record')}>
              Go to Record
            </a>
          </Empty>
        )}
        <ul class="list" aria-label="Recordings">
          {list.recordings.map((each) => (
            <Line key={each.id} entry={each} isLive={each.id === state.take?.id} />
          ))}
        </ul>
      </section>
      <Import state={state} />
      {list.deleted.length > 0 && <Deleted entries={list.deleted} />}
    </main>
  );
}
