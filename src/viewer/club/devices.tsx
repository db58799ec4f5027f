/** The third step: the devices that were found, and those of the club. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withDevice, withSimulatedSquad } from '../../format/club-edits.js';
import type { DeviceSearch } from '../../format/club-messages.js';
import { SIMULATED, type ClubDevice } from '../../format/club.js';
import { messageOf } from '../../model/errors.js';
import { call } from './api.js';
import { Button, Empty, Note, Progress } from './controls.js';
import { SelectField } from './fields.js';
import { DeviceCard } from './device-card.js';
import { Seats } from './seats.js';
import { store, type Screen } from './store.js';

const add = (description: { readonly source: string }): void =>
  store.edit((club) => withDevice(club, description));

function AddByKind({
  label,
  kinds,
  details,
}: {
  readonly label: string;
  readonly kinds: DeviceSearch['kinds'];
  readonly details?: object;
}): VNode {
  const [source, setSource] = useState<string>();
  const options = Object.entries(kinds).map(([name, kind]) => [name, kind.label] as const);
  return (
    <div class="row">
      <SelectField label={label} none="Choose its kind" value={source} options={options} onSave={setSource} />
      <Button
        label={`Add: ${label}`}
        disabled={source === undefined}
        onPress={() => source !== undefined && add({ ...details, source })}
      >
        Add
      </Button>
    </div>
  );
}

function Found({
  search: { devices, kinds },
  own,
}: {
  readonly search: DeviceSearch;
  readonly own: readonly ClubDevice[];
}): VNode {
  const taken = new Set(own.flatMap(({ path, serial, address }) => [path, serial, address]));
  const isNew = ({ id, description }: DeviceSearch['devices'][number]): boolean =>
    ![id, ...Object.values(description ?? {})].some((value) => taken.has(value));
  const serialKinds = Object.fromEntries(
    Object.entries(kinds).filter(([, { fields }]) => fields.some(({ name }) => name === 'path')),
  );
  const found = devices.filter(isNew);
  return (
    <>
      {found.length === 0 && (
        <li class="hint">No new device was found. Plug it in or switch it on, and search again.</li>
      )}
      {found.map(({ id, name, probably, description }) => (
        <li key={id}>
          {description ? (
            <div class="row">
              <p class="grow">
                <b>{probably ?? name}</b>
                <small>{id}</small>
              </p>
              <Button label={`Add ${id}`} onPress={() => add(description)}>
                Add
              </Button>
            </div>
          ) : (
            <AddByKind label={`${name} ${id}`} kinds={serialKinds} details={{ path: id }} />
          )}
        </li>
      ))}
    </>
  );
}

export function Devices({ state }: Screen): VNode {
  const { devices } = state.club;
  const [search, setSearch] = useState<DeviceSearch>();
  const [isSearching, setSearching] = useState(false);
  async function look(bluetooth: boolean): Promise<void> {
    setSearching(true);
    await call<DeviceSearch>('POST', ['search'], { bluetooth }).then(setSearch, (error: unknown) =>
      store.say({ text: messageOf(error), isError: true }),
    );
    setSearching(false);
  }
  useEffect(() => void look(false), []);
  return (
    <>
      <div class="columns">
        <section class="card">
          <h2>Your devices</h2>
          {devices.length === 0 && (
            <Empty title="No devices yet">
              <p>Add one that was found, or the simulated squad.</p>
            </Empty>
          )}
          <ul class="list">
            {devices.map((device) => (
              <DeviceCard key={device.id} state={state} device={device} form={search?.kinds[device.source]} />
            ))}
          </ul>
        </section>
        <section class="card">
          <div class="row">
            <h2 class="grow">Add a device</h2>
            <Button disabled={isSearching} onPress={() => look(true)}>
              Search USB and Bluetooth
            </Button>
          </div>
          {isSearching && <Progress label="Searching" share={null} />}
          {search?.bluetoothProblem && <Note tone="info">{search.bluetoothProblem}</Note>}
          <ul class="list">
            {search && <Found search={search} own={devices} />}
            {!devices.some(({ source }) => source === SIMULATED) && (
              <li class="row">
                <p class="grow">
                  <b>Simulated squad</b>
                  <small>Try everything without hardware.</small>
                </p>
                <Button label="Add the simulated squad" onPress={() => store.edit(withSimulatedSquad)}>
                  Add
                </Button>
              </li>
            )}
            {search && (
              <li>
                <AddByKind label="Another device" kinds={search.kinds} />
              </li>
            )}
          </ul>
        </section>
      </div>
      <Seats state={state} kinds={search?.kinds ?? {}} />
    </>
  );
}
