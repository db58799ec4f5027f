/** The Record screen: who plays, start and stop, periods, and the live court. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TakeState } from '../../format/club-messages.js';
import { withSimulatedSquad } from '../../format/club-edits.js';
import type { Club } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import type { PeriodKind } from '../../model/session.js';
import { urlOf } from './api.js';
import { Button, Dialog, Empty, Note } from './controls.js';
import { Form, Tick } from './fields.js';
import { go, linkTo, store, type Screen } from './store.js';

const MARKS: readonly (readonly [name: string, kind: PeriodKind])[] = [
  ['Warm-up', 'play'],
  ['Drill', 'play'],
  ['Period', 'play'],
  ['Break', 'break'],
  ['Sprint test', 'sprint-test'],
  ['Coast-down', 'coast-down'],
];

/** The viewer: live, or with the replay of a recording. */
export function Court({ recording }: { readonly recording?: string }): VNode {
  const src = urlOf(['court'], recording === undefined ? {} : { recording });
  return <iframe key={src} src={src} title={recording === undefined ? 'Live court' : 'Replay'} />;
}

export function TrySimulated(): VNode {
  function start(): void {
    store.edit(withSimulatedSquad);
    go('record');
  }
  return <Button onPress={start}>Try a simulated squad</Button>;
}

export function WhoPlays({ club: { athletes, resting } }: { readonly club: Club }): VNode {
  const [isOpen, setOpen] = useState(false);
  const rest = (ids: (club: Club) => string[]): void =>
    store.edit((club) => ({ ...club, resting: ids(club) }));
  return (
    <>
      <Button onPress={() => setOpen(true)}>
        Who plays: {athletes.length - resting.length} of {athletes.length}
      </Button>
      {isOpen && (
        <Dialog title="Who plays today?" onClose={() => setOpen(false)}>
          <div class="ticks">
            {athletes.map((athlete) => (
              <Tick
                key={athlete.id}
                checked={!resting.includes(athlete.id)}
                onSave={(plays) =>
                  rest((club) => [
                    ...club.resting.filter((id) => id !== athlete.id),
                    ...(plays ? [] : [athlete.id]),
                  ])
                }
              >
                {nameOf(athlete)} <small>{athlete.team}</small>
              </Tick>
            ))}
          </div>
          <div class="row end">
            <Button look="quiet" onPress={() => rest(() => [])}>
              Everyone
            </Button>
            <Button look="quiet" onPress={() => rest((club) => club.athletes.map(({ id }) => id))}>
              Nobody
            </Button>
            <Button look="main" onPress={() => setOpen(false)}>
              Done
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}

function Marks({ take: { periods, inPeriod } }: { readonly take: TakeState }): VNode {
  const current = inPeriod ? periods.at(-1) : undefined;
  return (
    <div class="marks" role="group" aria-label="Mark a period">
      {MARKS.map(([name, kind]) => {
        const isOn = current?.startsWith(name) ?? false;
        const next = `${name} ${periods.filter((period) => period.startsWith(name)).length + 1}`;
        return (
          <button
            key={name}
            type="button"
            class="button"
            aria-pressed={isOn}
            onClick={() => void store.act('POST', ['take', 'mark'], { name: next, kind })}
          >
            {isOn ? current : name}
          </button>
        );
      })}
      <Button look="quiet" disabled={!inPeriod} onPress={() => store.act('POST', ['take', 'mark'])}>
        End mark
      </Button>
    </div>
  );
}

async function stop({ id, purpose, seconds }: TakeState): Promise<void> {
  // The second touch of a double touch on Start.
  if (seconds < 1) return;
  const answer = await store.act('DELETE', ['take']);
  if (answer?.state.failure === null && purpose === 'practice') go('review', 'recording', id);
}

export function Record({ state: { club, take, failure } }: Screen): VNode {
  if (club.devices.length === 0) {
    return (
      <main class="page">
        <Empty title="There is nothing to record yet">
          <p>Add your squad and devices first. You can also try everything without hardware.</p>
          <div class="row">
            <a class="button main" href={linkTo('set-up')}>
              Go to the set-up
            </a>
            <TrySimulated />
          </div>
        </Empty>
      </main>
    );
  }
  return (
    <main class="fill">
      {failure !== null && <Note tone="bad">{failure}</Note>}
      <div class="toolbar">
        {take?.purpose === 'practice' && <Marks take={take} />}
        {take && take.purpose !== 'practice' && (
          <p class="grow">A drive for the set-up is going on. Finish it there.</p>
        )}
        {!take && <WhoPlays club={club} />}
        <Form
          key="take"
          look={take ? 'row end' : 'row grow'}
          onSend={(text) => void (take ? stop(take) : store.act('POST', ['take'], { name: text('name') }))}
        >
          {!take && (
            <input
              name="name"
              class="grow"
              aria-label="Name of the recording"
              placeholder="Name, such as Tuesday practice"
              maxLength={100}
            />
          )}
          <button key="record" class={`button big ${take ? 'stop' : 'start'}`}>
            {take ? 'Stop' : 'Start recording'}
          </button>
        </Form>
      </div>
      <Court />
    </main>
  );
}
