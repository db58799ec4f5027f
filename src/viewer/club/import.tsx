/** Logs that are dropped on the page become a recording. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  UPLOAD_LIMITS,
  type Answer,
  type ImportRequest,
  type JobResults,
  type JobState,
  type Question,
} from '../../format/club-messages.js';
import { messageOf } from '../../model/errors.js';
import { upload } from './api.js';
import { Button, JobView, Note, Progress } from './controls.js';
import { Form } from './fields.js';
import { dismissJob, jobOf, linkTo, startJob, store, type Screen } from './store.js';

interface Log {
  /** With its folders, since their names may tell whose log it is. */
  readonly path: string;
  readonly file: File;
}

const ASKS = new Map([
  ['--sensor', 'Where on the chair was it?'],
  ['--axis', 'Which of its axes points up (on the frame) or to the left (on a wheel)?'],
  ['--athlete', "Whose is it? Give the athlete's number."],
  ['--whose', 'Whose are they? Choose the number.'],
  ['--holds', 'What does it hold?'],
  ['--rate', 'How many samples a second does it have?'],
  ['--time-unit', 'In which unit are its times?'],
  ['--range-unit', 'In which unit are its distances?'],
  ['--gyro-unit', 'In which unit are its turning rates?'],
  ['--body', 'Which body is the chair?'],
  ['--column', 'Which columns hold what? Such as: time=1 A1=2 A2=3, or time=1 gx=2 gy=3 gz=4'],
  ['--wheel-radius', 'Wheel radius (m)'],
  ['--track-width', 'Between the tyres at the floor (m)'],
  ['--camber', 'Camber (degrees)'],
]);

const LIMIT_WORDS = `${UPLOAD_LIMITS.bytes / 1e9} GB in ${UPLOAD_LIMITS.files} files`;

async function logsIn(entry: FileSystemEntry): Promise<Log[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const [reader, logs] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Log[]];
  // A reader gives a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return logs;
    logs.push(...(await Promise.all(entries.map(logsIn))).flat());
  }
}

const chosen = (files: FileList | null | undefined): Log[] =>
  Array.from(files ?? [], (file) => ({ path: file.webkitRelativePath || file.name, file }));

async function dropped(data: DataTransfer | null): Promise<Log[]> {
  const entries = Array.from(data?.items ?? [], (item) => item.webkitGetAsEntry()).filter(
    (entry) => entry !== null,
  );
  return entries.length > 0 ? (await Promise.all(entries.map(logsIn))).flat() : chosen(data?.files);
}

function Questions({
  questions,
  onAnswer,
}: {
  readonly questions: readonly Question[];
  readonly onAnswer: (answers: Answer[]) => void;
}): VNode {
  return (
    <Form
      look="stack"
      onSend={(text) =>
        onAnswer(questions.map(({ file, option }, i) => ({ file, option, value: text(`answer${i}`) })))
      }
    >
      <h3>The logs do not say everything</h3>
      {questions.map(({ file, seen, option, choices }, i) => (
        <label key={`${file} ${option}`} class="field question">
          {file !== '' && <b>{file}</b>}
          {seen !== '' && <span class="lines">{seen}</span>}
          <b>{ASKS.get(option) ?? option.replaceAll('-', ' ')}</b>
          {choices.length > 0 ? (
            <select name={`answer${i}`} required>
              <option value="">Choose</option>
              {choices.map((choice) => (
                <option key={choice}>{choice}</option>
              ))}
            </select>
          ) : (
            <input name={`answer${i}`} required autocomplete="off" />
          )}
        </label>
      ))}
      <div class="row">
        <button class="button main">Import</button>
        <Button look="quiet" onPress={() => dismissJob('import')}>
          Cancel
        </Button>
      </div>
    </Form>
  );
}

function Outcome({ job }: { readonly job: JobState<JobResults['import']> }): VNode {
  /** Kept so that a wrong answer does not cost another upload. */
  const [asked, setAsked] = useState<ImportRequest>();
  function answer(request: ImportRequest, answers: readonly Answer[]): void {
    setAsked(request);
    void startJob('import', { ...request, answers: [...request.answers, ...answers] });
  }
  return (
    <JobView
      job={job}
      doing="Importing"
      onCancel={() => dismissJob('import')}
      onRetry={asked && (() => answer(asked, []))}
    >
      {(result) =>
        'questions' in result ? (
          <Questions questions={result.questions} onAnswer={(answers) => answer(result.request, answers)} />
        ) : (
          <Note tone={result.warnings.length > 0 ? 'info' : 'good'}>
            <div class="row">
              <b class="grow">The logs are imported.</b>
              <a
                class="button main"
                href={linkTo('review', 'recording', result.id)}
                onClick={() => dismissJob('import')}
              >
                Open the report
              </a>
            </div>
            {result.warnings.map((warning) => (
              <p key={warning} class="lines">
                {warning}
              </p>
            ))}
            <details class="stack" hidden={result.notes.length === 0}>
              <summary>What was found</summary>
              {result.notes.map((note) => (
                <p key={note} class="lines hint">
                  {note}
                </p>
              ))}
            </details>
          </Note>
        )
      }
    </JobView>
  );
}

export function Import({ state }: Screen): VNode {
  const job = jobOf(state, 'import');
  const [sent, setSent] = useState<number>();
  const [isOver, setOver] = useState(false);

  async function send(logs: readonly Log[]): Promise<void> {
    const total = logs.reduce((sum, { file }) => sum + file.size, 0);
    if (total > UPLOAD_LIMITS.bytes || logs.length > UPLOAD_LIMITS.files)
      throw new Error(`That is too much. One import takes at most ${LIMIT_WORDS}.`);
    const id = logs.length > 0 && (await store.act('POST', ['uploads']))?.result;
    if (!id) return;
    let done = 0;
    for (const { path, file } of logs) {
      await upload(['uploads', id, path], file, (bytes) => setSent((done + bytes) / (total || 1)));
      done += file.size;
    }
    const [top, below] = logs[0]?.path.split('/') ?? [];
    await startJob('import', { upload: id, name: below === undefined ? '' : top?.slice(0, 100) });
  }

  function take(logs: Log[] | Promise<Log[]>): void {
    setOver(false);
    if (sent !== undefined) return;
    setSent(0);
    void Promise.resolve(logs)
      .then(send)
      .catch((error: unknown) => store.say({ text: messageOf(error), isError: true }))
      .finally(() => setSent(undefined));
  }

  function pick(input: HTMLInputElement): void {
    take(chosen(input.files));
    input.value = '';
  }

  return (
    <section
      class={`card drop ${isOver ? 'over' : ''}`}
      aria-label="Import logs"
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={({ dataTransfer }) => take(dropped(dataTransfer))}
    >
      <div class="row">
        <div class="grow">
          <h2>Import logs</h2>
          <small>Drop the files or the folder of one session here: at most {LIMIT_WORDS}.</small>
        </div>
        <label class="button">
          Choose files
          <input type="file" multiple class="unseen" onChange={({ currentTarget }) => pick(currentTarget)} />
        </label>
        <label class="button">
          Choose a folder
          <input
            type="file"
            class="unseen"
            ref={(input) => input?.setAttribute('webkitdirectory', '')}
            onChange={({ currentTarget }) => pick(currentTarget)}
          />
        </label>
      </div>
      {sent !== undefined && <Progress label="Uploading" share={sent} />}
      {job && sent === undefined && <Outcome job={job} />}
    </section>
  );
}
