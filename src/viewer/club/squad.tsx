/** The second step: the athletes, with their classes and chairs. */
import type { VNode } from 'preact';
import { USUAL_KIT, patched, withoutAthlete } from '../../format/club-edits.js';
import { nameOf } from '../../format/names.js';
import type { AthleteRecord } from '../../model/recording-file.js';
import { AskFirst, Empty } from './controls.js';
import { Entry, Form, NumberField, TextField } from './fields.js';
import { store, type Screen } from './store.js';

const TEXTS = [
  ['name', 'Name'],
  ['team', 'Team'],
  ['classification', 'Class'],
] as const;

const CHAIR = [
  ['wheelRadius', 'Wheel radius (m)', [0.1, 1]],
  ['trackWidth', 'Between the tyres at the floor (m)', [0.2, 3]],
  ['camberDeg', 'Camber (degrees)', [0, 45]],
] as const;

const TAG = [
  ['x', 'Tag ahead of the axle (m; behind is minus)', [-5, 5]],
  ['y', 'Tag left of the middle (m)', [-5, 5]],
  ['z', 'Tag above the floor (m)', [0, 5]],
] as const;

const BODY = [
  ['top_speed_m_s', 'Personal top speed (m/s)', [0.5, 8]],
  ['mass_kg', 'Athlete and chair (kg)', [10, 300]],
] as const;

function Member({ athlete }: { readonly athlete: AthleteRecord }): VNode {
  const { id, chair, tag } = athlete;
  const change = (fields: (athlete: AthleteRecord) => Partial<AthleteRecord>): void =>
    store.edit((club) => ({ ...club, athletes: patched(club.athletes, id, fields) }));
  return (
    <li class="member" role="group" aria-label={`Number ${id}`}>
      <b class="shirt">{id}</b>
      {TEXTS.map(([key, label]) => (
        <TextField
          key={key}
          bare
          label={label}
          placeholder={label}
          value={athlete[key]}
          onSave={(text) => change(() => ({ [key]: text }))}
        />
      ))}
      <AskFirst
        label={`Remove ${nameOf(athlete)}`}
        question={`Remove ${nameOf(athlete)} from the squad?`}
        detail="Earlier recordings keep this athlete."
        onPress={() => store.edit((club) => withoutAthlete(club, id))}
      >
        Remove
      </AskFirst>
      <details>
        <summary>
          {chair
            ? `Chair: wheel radius ${chair.wheelRadius} m, width ${chair.trackWidth} m, camber ${chair.camberDeg}°`
            : 'Chair: not measured'}
        </summary>
        <div class="grid">
          {CHAIR.map(([key, label, range]) => (
            <NumberField
              key={key}
              label={label}
              range={range}
              value={chair?.[key]}
              onSave={(value) =>
                change((now) => ({ chair: { ...USUAL_KIT.chair, ...now.chair, [key]: value } }))
              }
            />
          ))}
          {TAG.map(([key, label, range]) => (
            <NumberField
              key={key}
              label={label}
              range={range}
              value={tag?.[key] ?? 0}
              onSave={(value) => change((now) => ({ tag: { x: 0, y: 0, z: 0, ...now.tag, [key]: value } }))}
            />
          ))}
          {BODY.map(([key, label, range]) => (
            <NumberField
              key={key}
              label={label}
              range={range}
              placeholder="Optional"
              value={athlete[key]}
              onSave={(value) => change(() => ({ [key]: value }))}
              onClear={() => change(() => ({ [key]: undefined }))}
            />
          ))}
        </div>
      </details>
    </li>
  );
}

export function Squad({
  state: {
    club: { athletes },
  },
}: Screen): VNode {
  function add(text: (name: string) => string): string | undefined {
    const [id, name, team] = [text('id'), text('name') || undefined, text('team') || undefined];
    if (id === '') return 'Give a number.';
    if (athletes.some((athlete) => athlete.id === id)) return `Number ${id} is taken.`;
    store.edit((club) => ({ ...club, athletes: [...club.athletes, { id, name, team, ...USUAL_KIT }] }));
    return undefined;
  }
  return (
    <section class="card">
      <h2>Squad</h2>
      <p class="hint">
        The season follows an athlete by name, so keep it the same. A new athlete gets a usual sports chair:
        measure the real one, since speed and distance depend on it.
      </p>
      <Form onSend={add}>
        <Entry label="Number" name="id" required />
        <Entry label="Name" name="name" />
        <Entry label="Team" name="team" />
        <button class="button main">Add athlete</button>
      </Form>
      {athletes.length === 0 && (
        <Empty title="No athletes yet">
          <p>Type a shirt number and a name above.</p>
        </Empty>
      )}
      <ul class="list">
        {athletes.map((athlete) => (
          <Member key={athlete.id} athlete={athlete} />
        ))}
      </ul>
    </section>
  );
}
