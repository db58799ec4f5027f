/** One recording: its report, replay, check and downloads. */
import type { VNode } from 'preact';
import { POSES_FILE, REPORT_FILES, type RecordingEntry } from '../../format/club-messages.js';
import { counted, formatDuration } from '../format.js';
import { urlOf } from './api.js';
import { AskFirst, Button, JobView } from './controls.js';
import { TextField } from './fields.js';
import { Findings } from './drives.js';
import { Court } from './record.js';
import { dismissJob, go, jobOf, linkTo, startJob, store, type Screen } from './store.js';
import { useFreshJob } from './use-fresh-job.js';

type Part = Screen & { readonly entry: RecordingEntry };

export function factsOf({ date, seconds, athletes, periods }: RecordingEntry): string {
  const facts = [
    date,
    seconds !== null && formatDuration(seconds),
    athletes > 0 && counted(athletes, 'athlete'),
    periods.length > 0 && counted(periods.length, 'period'),
  ];
  return facts.filter(Boolean).join(' · ');
}

export async function restore(id: string): Promise<void> {
  if (await store.act('POST', ['deleted', id])) store.say(undefined);
}

export function DeleteRecording({ entry: { id, name } }: { readonly entry: RecordingEntry }): VNode {
  async function remove(): Promise<void> {
    const answer = await store.act('DELETE', ['recordings', id]);
    if (!answer) return;
    go('review');
    store.say({ text: `${name} is deleted.`, undo: () => void restore(answer.result ?? id) });
  }
  return (
    <AskFirst
      label={`Delete ${name}`}
      question={`Delete ${name}?`}
      detail="You can restore it later, under Deleted recordings."
      onPress={remove}
    >
      Delete
    </AskFirst>
  );
}

function Report({ state, entry: { id } }: Part): VNode {
  return (
    <JobView
      job={useFreshJob(state, 'report', id)}
      doing="Making the report"
      onRetry={() => startJob('report', { recording: id })}
    >
      {() => <iframe class="paper" src={urlOf(['results', id, REPORT_FILES[0].name])} title="Report" />}
    </JobView>
  );
}

function Check({ state, entry: { id } }: Part): VNode {
  async function fix(): Promise<void> {
    await startJob('check', { recording: id, fix: true });
  }
  return (
    <div class="page">
      <section class="card">
        <h2>Was the set-up right?</h2>
        <JobView
          job={useFreshJob(state, 'check', id)}
          doing="Checking"
          onRetry={() => startJob('check', { recording: id })}
        >
          {(check) => (
            <Findings check={check}>
              {check.fixed ? (
                <p>
                  <b>This recording is corrected.</b> Check the club's set-up too, before the next one.
                </p>
              ) : (
                <Button look="main" onPress={fix}>
                  Correct this recording
                </Button>
              )}
            </Findings>
          )}
        </JobView>
      </section>
    </div>
  );
}

function Download({
  href,
  label,
  name,
}: {
  readonly href: string;
  readonly label: string;
  readonly name: string;
}): VNode {
  return (
    <a class="button download" href={href} download>
      ↓ {label} <small>{name}</small>
    </a>
  );
}

function Downloads({ state, entry: { id, name, date, files } }: Part): VNode {
  const [report, poses] = [useFreshJob(state, 'report', id), jobOf(state, 'poses', id)];
  const result = (file: string): string => urlOf(['results', id, file], { download: '' });
  const makePoses = (): Promise<unknown> => startJob('poses', { recording: id });
  return (
    <div class="page">
      <section class="card">
        <h2>Results</h2>
        <JobView job={report} doing="Making the report">
          {() => (
            <div class="grid">
              {REPORT_FILES.map((file) => (
                <Download key={file.name} href={result(file.name)} label={file.label} name={file.name} />
              ))}
            </div>
          )}
        </JobView>
        {poses ? (
          <JobView job={poses} doing="Tracking" onCancel={() => dismissJob('poses', id)} onRetry={makePoses}>
            {() => <Download href={result(POSES_FILE)} label="Every position" name={POSES_FILE} />}
          </JobView>
        ) : (
          <Button onPress={makePoses}>Make a file of every position</Button>
        )}
      </section>
      <section class="card">
        <h2>The recording itself</h2>
        <div class="row">
          <TextField
            label="Name"
            value={name}
            onSave={(text) => void store.act('PATCH', ['recordings', id], { name: text ?? '' })}
          />
          <TextField
            label="Date, for the season"
            value={date}
            onSave={(text) => void store.act('PATCH', ['recordings', id], { date: text })}
          />
        </div>
        <p class="hint">It is the folder {id} in the club's folder.</p>
        <div class="row">
          {files.map((file) => (
            <a key={file} class="button" href={urlOf(['recordings', id, file])} download>
              ↓ {file}
            </a>
          ))}
        </div>
      </section>
    </div>
  );
}

const TABS = [
  { name: 'report', label: 'Report', Tab: Report },
  { name: 'replay', label: 'Replay', Tab: ({ entry }: Part) => <Court recording={entry.id} /> },
  { name: 'check', label: 'Check', Tab: Check },
  { name: 'downloads', label: 'Downloads', Tab: Downloads },
] as const;

export function Recording({ state, entry, tab }: Part & { readonly tab: string | undefined }): VNode {
  const current = TABS.find(({ name }) => name === tab) ?? TABS[0];
  return (
    <main class="fill">
      <div class="toolbar">
        <a class="button quiet" href={linkTo('review')}>
          ‹ Recordings
        </a>
        <div class="grow">
          <h2>{entry.name}</h2>
          <small>{factsOf(entry)}</small>
        </div>
        <div class="row">
          <nav class="tabs" aria-label="This recording">
            {TABS.map(({ name, label }) => (
              <a
                key={name}
                href={linkTo('review', 'recording', entry.id, name)}
                aria-current={name === current.name ? 'page' : undefined}
              >
                {label}
              </a>
            ))}
          </nav>
          <DeleteRecording entry={entry} />
        </div>
      </div>
      <current.Tab state={state} entry={entry} />
    </main>
  );
}
