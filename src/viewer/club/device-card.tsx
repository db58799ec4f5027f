import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { patched, withEntry } from '../../format/club-edits.js';
import type { DeviceForm, DeviceState } from '../../format/club-messages.js';
import { SIMULATED, type Club, type ClubDevice } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import { AskFirst, Button } from './controls.js';
import { Entry, Form, NumberField, SelectField, TextField, Tick } from './fields.js';
import { store, type Screen } from './store.js';

type Field = DeviceForm['fields'][number];

const AXES = ['x', 'y', 'z', '-x', '-y', '-z'].map((axis) => [axis, axis] as const);

/** The port, serial number or address that tells a device from others of its kind. */
export function addressOf({ path, serial, address, url, host, port }: ClubDevice): string {
  const known = [path, serial, address, url, host, port].find(
    (part) => typeof part === 'string' || typeof part === 'number',
  );
  return String(known ?? '');
}

function Option({
  club,
  device,
  field: { name, label, type },
}: {
  readonly club: Club;
  readonly device: ClubDevice;
  readonly field: Field;
}): VNode | null {
  const change = (fields: (device: ClubDevice) => Partial<ClubDevice>): void =>
    store.edit((now) => ({ ...now, devices: patched(now.devices, device.id, fields) }));
  const set = (given: unknown): void => change(() => ({ [name]: given }));
  const value = device[name];
  const text = typeof value === 'string' ? value : undefined;
  const athletes = club.athletes.map((athlete) => [athlete.id, nameOf(athlete)] as const);
  switch (type) {
    case 'text':
    case 'secret':
      return (
        <div class="whole">
          <TextField label={label} secret={type === 'secret'} value={text} onSave={set} />
        </div>
      );
    case 'number':
      return (
        <NumberField
          label={label}
          range={[-10, 10_000_000]}
          value={typeof value === 'number' ? value : undefined}
          onSave={set}
          onClear={() => set(undefined)}
        />
      );
    case 'switch':
      return (
        <Tick checked={value === true} onSave={set}>
          {label}
        </Tick>
      );
    case 'athlete':
    case 'axis':
      return (
        <SelectField
          label={label}
          none="None"
          value={text}
          options={type === 'axis' ? AXES : athletes}
          onSave={set}
        />
      );
    case 'tags':
    case 'anchors':
      return (
        <fieldset class="grid whole">
          <legend>{label}, as on their labels</legend>
          {(type === 'tags' ? athletes : club.anchors.map(({ id }) => [id, id] as const)).map(
            ([id, owner]) => (
              <TextField
                key={id}
                label={owner}
                value={Object.entries(device[type] ?? {})
                  .find(([key]) => key === id)?.[1]
                  .toString()}
                onSave={(radio) => change((now) => ({ [type]: withEntry(now[type], id, radio) }))}
              />
            ),
          )}
        </fieldset>
      );
    case 'mounts':
      return (
        <div class="whole">
          <Form
            onSend={(entered) => change(({ gyros }) => ({ gyros: withEntry(gyros, entered('serial'), {}) }))}
          >
            <Entry label="Serial number of a sensor" name="serial" required />
            <button class="button">Add sensor</button>
          </Form>
          {Object.keys(device.gyros ?? {}).map((serial) => (
            <Button
              key={serial}
              look="quiet"
              onPress={() => change(({ gyros }) => ({ gyros: withEntry(gyros, serial, undefined) }))}
            >
              Remove {serial}
            </Button>
          ))}
        </div>
      );
    default:
      return null;
  }
}

function Signal({ status }: { readonly status: DeviceState | undefined }): VNode {
  if (status && status.rate > 0) return <span class="signal alive">Alive · {status.rate} samples/s</span>;
  return status?.faulty ? <span class="signal faulty">No data</span> : <span class="signal">Waiting</span>;
}

/** One of the club's devices: whether it is alive, and its settings. */
export function DeviceCard({
  state: { club, devices },
  device,
  form,
}: Screen & { readonly device: ClubDevice; readonly form: DeviceForm | undefined }): VNode {
  const status = devices[device.id];
  const isSimulated = device.source === SIMULATED;
  const title = isSimulated ? 'Simulated squad' : (form?.label ?? device.source);
  // A sensor gets its athlete and place where the chairs are listed.
  const isSensor = form?.fields.some(({ type }) => type === 'sensor');
  const fields =
    form?.fields.filter(({ type }) => !isSensor || (type !== 'athlete' && type !== 'sensor')) ?? [];
  const isMain = ({ required, type }: Field): boolean => required || type === 'anchors';
  const [wasFilled] = useState(addressOf(device) !== '');
  const startsOpen =
    !wasFilled ||
    (fields.some(({ type }) => type === 'tags' || type === 'athlete') && !(status && status.rate > 0));
  const [isOpen, setOpen] = useState<boolean>();
  const options = (list: readonly Field[]): VNode => (
    <div class="grid">
      {list.map((field) => (
        <Option key={field.name} club={club} device={device} field={field} />
      ))}
    </div>
  );
  return (
    <li role="group" aria-label={title}>
      <div class="row">
        <p class="grow">
          <b>{title}</b>
          <small>{addressOf(device)}</small>
        </p>
        <Signal status={status} />
        <AskFirst
          label={`Remove ${title}`}
          question={`Remove ${title}?`}
          detail="Its settings go with it."
          onPress={() =>
            store.edit((now) => ({ ...now, devices: now.devices.filter(({ id }) => id !== device.id) }))
          }
        >
          Remove
        </AskFirst>
      </div>
      {status?.message && <p class={status.faulty ? 'problem' : 'hint'}>{status.message}</p>}
      {isSimulated && (
        <p class="hint">
          It plays up to ten athletes who have no other device. Its anchors stand where yours did when you
          added it. To try the check, move one on the plan.
        </p>
      )}
      {fields.length > 0 && (
        <details open={isOpen ?? startsOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
          <summary>Settings</summary>
          {options(fields.filter(isMain))}
          <details>
            <summary>More settings</summary>
            {options(fields.filter((field) => !isMain(field)))}
          </details>
        </details>
      )}
    </li>
  );
}
