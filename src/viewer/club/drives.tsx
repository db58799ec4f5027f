/** The two short drives of the set-up: one places the anchors, and one finds mistakes. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { JobResults } from '../../format/club-messages.js';
import { SIMULATED, isPlaced, type Club } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import type { SampleCorrection } from '../../model/corrections.js';
import { COURT_MARKS, COURT_MARK_NAMES, type CourtMark } from '../../model/court-marks.js';
import type { SetupFinding } from '../../model/setup-check.js';
import { formatDuration } from '../format.js';
import { Button, JobView, Note, Progress, SelectField, type Parent } from './controls.js';
import { Plan } from './plan.js';
import { WhoPlays } from './record.js';
import { dismissJob, jobOf, startJob, store, type Screen } from './store.js';

interface DriveProps extends Screen {
  readonly purpose: 'check' | 'survey';
  /** How long a good drive takes. */
  readonly seconds: number;
  /** For the job that follows it. */
  readonly details?: object;
}

/** The buttons that start and finish a drive. */
function Drive({ state: { club, take, failure }, purpose, seconds, details }: DriveProps): VNode {
  async function finish(): Promise<void> {
    if ((await store.act('DELETE', ['take']))?.state.failure === null) await startJob(purpose, details);
  }
  if (club.devices.length === 0)
    return <Note tone="info">This needs a chair with its devices. Add them first.</Note>;
  const isOn = take?.purpose === purpose;
  return (
    <>
      {failure !== null && <Note tone="bad">{failure}</Note>}
      {isOn && (
        <Progress
          label={`Driving for ${formatDuration(take.seconds)} of ${formatDuration(seconds)}`}
          share={Math.min(1, take.seconds / seconds)}
        />
      )}
      <div class="row">
        <Button
          look="main"
          disabled={take !== null && !isOn}
          onPress={() => (isOn ? finish() : store.act('POST', ['take'], { purpose }))}
        >
          {isOn ? 'Finish the drive' : 'Start the drive'}
        </Button>
        {isOn ? (
          <Button look="quiet" onPress={() => store.act('DELETE', ['take'])}>
            Cancel
          </Button>
        ) : (
          <WhoPlays club={club} />
        )}
      </div>
    </>
  );
}

/** Items with the same id get the new fields. */
const merged = <T extends { readonly id: string }>(
  items: readonly T[],
  news: readonly (Partial<T> & { id: string })[],
): T[] => items.map((item) => ({ ...item, ...news.find(({ id }) => id === item.id) }));

function accept(kind: DriveProps['purpose'], edit: (club: Club) => Club): void {
  store.edit(edit);
  dismissJob(kind);
  store.say({
    text: kind === 'check' ? 'The corrections are saved. Drive again to be sure.' : 'The anchors are placed.',
  });
}

/** What a check found. `children` offer to correct it. */
export function Findings({
  check: { findings, unchecked },
  children,
}: Parent & { readonly check: JobResults['check'] }): VNode {
  return (
    <>
      {findings.length === 0 && (
        <Note tone={unchecked.length > 0 ? 'info' : 'good'}>
          <b>
            {unchecked.length > 0
              ? 'No mistake was found, but not everything could be checked.'
              : 'No mistake was found.'}
          </b>
        </Note>
      )}
      {findings.map(({ message, evidence, causes, fixable }) => (
        <Note key={message} tone="bad">
          <b>{message}</b>
          <p>{evidence}</p>
          {causes.map(({ cure }) => (
            <p key={cure}>{cure}</p>
          ))}
          {!fixable && <p>You have to correct this one yourself.</p>}
        </Note>
      ))}
      {unchecked.map((line) => (
        <p key={line} class="hint">
          {line}
        </p>
      ))}
      {findings.some(({ fixable }) => fixable) && children}
    </>
  );
}

function wordsOf({ stream, athlete, sensor, factor, swapWith, swapSides }: SampleCorrection): string {
  const what = `${sensor ?? ''} ${sensor ? 'sensor' : stream} of ${athlete === undefined ? 'everyone' : nameOf({ id: athlete })}`;
  const changes = [
    factor !== undefined && (factor === -1 ? 'reversed' : `multiplied by ${Number(factor.toPrecision(4))}`),
    swapWith !== undefined && `swapped with those of ${nameOf({ id: swapWith })}`,
    swapSides && 'left and right swapped',
  ];
  return `The ${what.trim()}: ${changes.filter(Boolean).join(', ')}.`;
}

/** Clocks are corrected in one recording, and that does not carry over to the next. */
const forLive = (finding: SetupFinding): SetupFinding =>
  finding.causes.some(({ kind }) => kind === 'clocks-apart') ? { ...finding, fixable: false } : finding;

export function CheckDrive({ state }: Screen): VNode {
  const job = jobOf(state, 'check');
  const corrected =
    ({ anchors, athletes, corrections }: JobResults['check']) =>
    (club: Club): Club => ({
      ...club,
      anchors: merged(club.anchors, anchors),
      athletes: merged(
        club.athletes,
        athletes.map(({ id, tag, chair }) => ({ id, tag, chair })),
      ),
      corrections: [...club.corrections, ...corrections],
    });
  return (
    <section class="card">
      <h2>Check the set-up</h2>
      <p class="hint">
        Let the chairs drive all over the court for a minute, with turns both ways. The check finds swapped
        anchors, wrong sizes and sensors that are the wrong way round.
      </p>
      <Drive state={state} purpose="check" seconds={60} />
      {job && (
        <JobView job={job} doing="Checking" onCancel={() => dismissJob('check')}>
          {(check) => (
            <Findings check={{ ...check, findings: check.findings.map(forLive) }}>
              <div class="row">
                <Button look="main" onPress={() => accept('check', corrected(check))}>
                  Accept the corrections
                </Button>
                <Button look="quiet" onPress={() => dismissJob('check')}>
                  Leave as it is
                </Button>
              </div>
            </Findings>
          )}
        </JobView>
      )}
      {state.club.corrections.length > 0 && (
        <>
          <h3>Corrections in use</h3>
          {state.club.corrections.map((correction, i) => (
            <p key={i}>{wordsOf(correction)}</p>
          ))}
          <p class="hint">Remove them after you have mended the cause on the chair.</p>
          <Button onPress={() => store.edit((club) => ({ ...club, corrections: [] }))}>
            Remove the corrections
          </Button>
        </>
      )}
    </section>
  );
}

const MARK_OPTIONS = COURT_MARK_NAMES.map((mark) => [mark, COURT_MARKS[mark].label] as const);

export function SurveyDrive({ state }: Screen): VNode {
  const { anchors, athletes, resting, court, devices } = state.club;
  const job = jobOf(state, 'survey');
  const playing = athletes.filter(({ id }) => !resting.includes(id));
  const [marks, setMarks] = useState<{ start?: CourtMark; end?: CourtMark; athlete?: string }>({
    start: 'near-left',
    end: 'near-right',
  });
  const placed = anchors.filter(isPlaced).length;
  // Two known anchors fix the frame. Otherwise two marks on the court do, and every anchor is placed anew.
  const usesMarks = court !== undefined && (placed < 2 || placed === anchors.length);
  const athlete = playing.find(({ id }) => id === marks.athlete)?.id ?? playing[0]?.id;
  return (
    <details
      class="card"
      open={placed < anchors.length || state.take?.purpose === 'survey' || job !== undefined || undefined}
    >
      <summary>No tape measure? Place the anchors by driving</summary>
      <p class="hint">
        Give each anchor its height. A chair with a tag and a wheel sensor then drives all over the court for
        two minutes, with turns both ways.{' '}
        {usesMarks
          ? 'Park the middle of its axle on the first mark before you start, and on the second before you finish, for five seconds each. The marks are named as seen from the side line at the bottom of the plan.'
          : 'The anchors without x and y are placed, and the others stay.'}
      </p>
      {usesMarks && devices.some(({ source }) => source === SIMULATED) && (
        <Note tone="info">The simulated squad never parks. To try this, empty the x of one anchor.</Note>
      )}
      {usesMarks && (
        <div class="grid">
          <SelectField
            label="Who parks"
            value={athlete}
            options={playing.map((each) => [each.id, nameOf(each)] as const)}
            onSave={(id) => setMarks({ ...marks, athlete: id })}
          />
          <SelectField
            label="First mark"
            value={marks.start}
            options={MARK_OPTIONS}
            onSave={(start) => setMarks({ ...marks, start })}
          />
          <SelectField
            label="Second mark"
            value={marks.end}
            options={MARK_OPTIONS}
            onSave={(end) => setMarks({ ...marks, end })}
          />
        </div>
      )}
      <Drive state={state} purpose="survey" seconds={120} details={usesMarks ? { ...marks, athlete } : {}} />
      {job && (
        <JobView job={job} doing="Placing the anchors" onCancel={() => dismissJob('survey')}>
          {(survey) => (
            <div class="columns">
              <Plan court={court} anchors={survey.anchors} />
              <div class="stack">
                {survey.anchors.map(({ id, x, y, sd, fixed }) => (
                  <p key={id}>
                    <b>{id}</b> at {x.toFixed(2)}, {y.toFixed(2)} m{' '}
                    {fixed ? '(as you gave it)' : `± ${sd.toFixed(2)} m`}
                  </p>
                ))}
                {survey.notes.map((note) => (
                  <p key={note} class="hint">
                    {note}
                  </p>
                ))}
                <div class="row">
                  <Button
                    look="main"
                    onPress={() =>
                      accept('survey', (club) => ({ ...club, anchors: merged(club.anchors, survey.anchors) }))
                    }
                  >
                    Accept these places
                  </Button>
                  <Button look="quiet" onPress={() => dismissJob('survey')}>
                    Leave as it is
                  </Button>
                </div>
              </div>
            </div>
          )}
        </JobView>
      )}
    </details>
  );
}
