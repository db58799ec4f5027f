/** The short drives of the set-up, and the one that finds mistakes. */
import type { VNode } from 'preact';
import type { JobResults } from '../../format/club-messages.js';
import type { Club } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import type { SampleCorrection } from '../../model/corrections.js';
import type { SetupFinding } from '../../model/setup-check.js';
import { formatDuration } from '../format.js';
import { Button, JobView, Note, Progress, type Parent } from './controls.js';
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
export function Drive({ state: { club, take, failure }, purpose, seconds, details }: DriveProps): VNode {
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
export const merged = <T extends { readonly id: string }>(
  items: readonly T[],
  news: readonly (Partial<T> & { id: string })[],
): T[] => items.map((item) => ({ ...item, ...news.find(({ id }) => id === item.id) }));

export function accept(kind: DriveProps['purpose'], edit: (club: Club) => Club): void {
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
          Not checked: {line}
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
        athletes.map(({ id, tag, chair }) => ({ id, ...(tag && { tag }), ...(chair && { chair }) })),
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
