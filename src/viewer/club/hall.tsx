/** The first step: the court, and where the anchors stand. */
import type { VNode } from 'preact';
import { ANCHOR_HEIGHT, cornerAnchors, freeId, patched, withoutAnchor } from '../../format/club-edits.js';
import type { ClubAnchor } from '../../format/club.js';
import type { CourtName } from '../../model/setup.js';
import { AskFirst, Button } from './controls.js';
import { Entry, Form, NumberField, SelectField, TextField } from './fields.js';
import { Plan } from './plan.js';
import { store, type Screen } from './store.js';
import { SurveyDrive } from './survey-drive.js';

const COURTS: readonly [CourtName, string][] = [
  ['basketball', 'Basketball'],
  ['rugby', 'Rugby'],
  ['tennis', 'Tennis'],
];

const change = (id: string, fields: (anchor: ClubAnchor) => Partial<ClubAnchor>): void =>
  store.edit((club) => ({ ...club, anchors: patched(club.anchors, id, fields) }));

function AnchorRow({ anchor }: { readonly anchor: ClubAnchor }): VNode {
  const { id, z } = anchor;
  return (
    <tr>
      <th scope="row">{id}</th>
      {(['x', 'y'] as const).map((axis) => (
        <td key={axis}>
          <NumberField
            bare
            label={`${axis} of ${id}`}
            value={anchor[axis]}
            placeholder="?"
            range={[-500, 500]}
            onSave={(value) => change(id, ({ x = 0, y = 0 }) => ({ x, y, [axis]: value }))}
            onClear={() => change(id, () => ({ x: undefined, y: undefined }))}
          />
        </td>
      ))}
      <td>
        <NumberField
          bare
          label={`Height of ${id}`}
          value={z}
          range={[0, 30]}
          onSave={(value) => change(id, () => ({ z: value }))}
        />
      </td>
      <td>
        <AskFirst
          label={`Remove ${id}`}
          question={`Remove anchor ${id}?`}
          detail="Earlier recordings keep it."
          onPress={() => store.edit((club) => withoutAnchor(club, id))}
        >
          Remove
        </AskFirst>
      </td>
    </tr>
  );
}

export function Hall({ state }: Screen): VNode {
  const { name, court, anchors } = state.club;
  function add(given: string): string | undefined {
    const id = given || freeId('A', anchors);
    if (anchors.some((anchor) => anchor.id === id)) return `There is an anchor ${id} already.`;
    store.edit((club) => ({ ...club, anchors: [...club.anchors, { id, z: ANCHOR_HEIGHT }] }));
    return undefined;
  }
  return (
    <>
      <fieldset class="columns" disabled={state.take !== null}>
        <section class="card">
          <div class="row">
            <TextField
              label="Name of the club"
              value={name}
              onSave={(text) => store.edit((club) => ({ ...club, name: text }))}
            />
            <SelectField
              label="Court"
              value={court}
              options={COURTS}
              none="No court"
              onSave={(chosen) => store.edit((club) => ({ ...club, court: chosen }))}
            />
          </div>
          <Plan
            court={court}
            anchors={anchors}
            onMove={state.take ? undefined : (id, place) => change(id, () => place)}
          />
        </section>
        <section class="card">
          <h2>Anchors</h2>
          {anchors.length === 0 ? (
            <>
              <p class="hint">
                Anchors are the UWB radios around the court. Without them you get speed, turning and distance,
                but no positions.
              </p>
              <Button
                look="main"
                onPress={() => store.edit((club) => ({ ...club, anchors: cornerAnchors(club.court) }))}
              >
                Add four, one at each corner
              </Button>
            </>
          ) : (
            <>
              <p class="hint">Type each place in metres from the marked corner, or drag it on the plan.</p>
              <table>
                <thead>
                  <tr>
                    <th>Name</th>
                    <th>x, along</th>
                    <th>y, across</th>
                    <th>Height</th>
                  </tr>
                </thead>
                <tbody>
                  {anchors.map((anchor) => (
                    <AnchorRow key={anchor.id} anchor={anchor} />
                  ))}
                </tbody>
              </table>
            </>
          )}
          <Form onSend={(text) => add(text('id'))}>
            <Entry label="Name of another anchor" name="id" placeholder={freeId('A', anchors)} />
            <button class="button">Add anchor</button>
          </Form>
        </section>
      </fieldset>
      {anchors.length >= 3 && <SurveyDrive state={state} />}
    </>
  );
}
