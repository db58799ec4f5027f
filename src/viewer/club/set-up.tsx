/** The Set up screen: four steps, each of which saves as it is changed. */
import type { VNode } from 'preact';
import { isPlaced } from '../../format/club.js';
import { urlOf } from './api.js';
import { Note } from './controls.js';
import { Devices } from './devices.js';
import { CheckDrive } from './drives.js';
import { Hall } from './hall.js';
import { TrySimulated } from './record.js';
import { Squad } from './squad.js';
import { jobOf, linkTo, type Screen } from './store.js';

const STEPS = [
  { name: 'hall', label: 'Court and anchors', Step: Hall },
  { name: 'squad', label: 'Squad', Step: Squad },
  { name: 'devices', label: 'Devices', Step: Devices },
  { name: 'check', label: 'Check', Step: CheckDrive },
] as const;

export function SetUp({ state, step }: Screen & { readonly step: string | undefined }): VNode {
  const { club, take, watchUrl } = state;
  const current = STEPS.find(({ name }) => name === step) ?? STEPS[0];
  const next = STEPS[STEPS.indexOf(current) + 1];
  const check = jobOf(state, 'check');
  const isDone = {
    hall: club.anchors.length > 0 && club.anchors.every(isPlaced),
    squad: club.athletes.length > 0,
    devices: club.devices.length > 0,
    check: check?.stage === 'done' && check.result.findings.length + check.result.unchecked.length === 0,
  };
  return (
    <main class="page">
      {club.devices.length === 0 && club.athletes.length === 0 && (
        <div class="card row welcome">
          <p class="grow">
            <b>Welcome.</b> Set up your club once, in four steps. Changes are saved as you make them.
          </p>
          <TrySimulated />
        </div>
      )}
      <nav class="steps" aria-label="Steps">
        {STEPS.map(({ name, label }, i) => (
          <a
            key={name}
            href={linkTo('set-up', name)}
            aria-current={name === current.name ? 'step' : undefined}
          >
            <span class={isDone[name] ? 'done' : undefined} aria-hidden="true">
              {isDone[name] ? '✓' : i + 1}
            </span>
            {label}
          </a>
        ))}
      </nav>
      {take?.purpose === 'practice' && <Note tone="info">The set-up cannot change during a recording.</Note>}
      <fieldset disabled={take?.purpose === 'practice'}>
        <current.Step state={state} />
      </fieldset>
      <div class="row end">
        {!next && (
          <a class="button quiet" href={urlOf(['wheeltrack.config.ts'])} download>
            Save the set-up as a config file
          </a>
        )}
        <a class="button main" href={next ? linkTo('set-up', next.name) : linkTo('record')}>
          Next: {next?.label ?? 'Record'}
        </a>
      </div>
      {!next && watchUrl !== null && (
        <p class="hint">
          This link shows the live court and can change nothing: <a href={watchUrl}>{watchUrl}</a>
        </p>
      )}
    </main>
  );
}
