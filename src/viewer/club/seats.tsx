/** Gives the sensors to the chairs: by spinning a wheel, or from a list. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withSensorOn, type SensorName } from '../../format/club-edits.js';
import type { ControlState, DeviceSearch } from '../../format/club-messages.js';
import type { Seat } from '../../format/club.js';
import { nameOf } from '../../format/names.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { Button, Dialog, Note } from './controls.js';
import { addressOf } from './device-card.js';
import { store, type Screen } from './store.js';

interface Sensor extends SensorName, Seat {
  readonly label: string;
  /** Deg/s. */
  readonly spin: number;
}

interface Target {
  readonly athlete: string;
  readonly sensor: GyroSensor;
}

const PLACES = { frame: 'Frame', left: 'Left wheel', right: 'Right wheel' };

/** Deg/s: a turn in four seconds, which a chair that stands still never shows. */
const SPINNING = 90;
/** Milliseconds for which one sensor alone must spin. */
const HOLD = 1200;

function sensorsOf({ club, devices }: ControlState, kinds: DeviceSearch['kinds']): Sensor[] {
  return club.devices.flatMap((device): Sensor | Sensor[] => {
    const spins = devices[device.id]?.spins;
    const { athlete, sensor } = device;
    if (kinds[device.source]?.fields.some(({ type }) => type === 'sensor'))
      return {
        device: device.id,
        label: addressOf(device) || device.id,
        athlete,
        sensor,
        spin: spins?.[''] ?? 0,
      };
    return Object.entries(device.gyros ?? {}).map(([serial, seat]) => {
      return { ...seat, device: device.id, serial, label: serial, spin: spins?.[serial] ?? 0 };
    });
  });
}

function Choose({
  target,
  owner,
  sensors,
  onClose,
}: {
  readonly target: Target;
  readonly owner: string;
  readonly sensors: readonly Sensor[];
  readonly onClose: () => void;
}): VNode {
  // Turning a frame turns its wheels too, and a wheel may still be spinning from just before.
  const isOwn = ({ athlete, sensor }: Sensor): boolean =>
    athlete === target.athlete && sensor !== target.sensor;
  const spinning = sensors.filter((sensor) => sensor.spin >= SPINNING && !isOwn(sensor));
  const only = spinning.length === 1 ? spinning[0] : undefined;
  function give(sensor: Sensor | undefined): void {
    store.edit((club) => withSensorOn(club, target, sensor));
    onClose();
  }
  useEffect(() => {
    const timer = only && setTimeout(() => give(only), HOLD);
    return () => clearTimeout(timer);
  }, [only?.device, only?.serial]);
  return (
    <Dialog title={`${PLACES[target.sensor]} of ${owner}`} onClose={onClose}>
      <p>
        {target.sensor === 'frame'
          ? 'Turn the chair on the spot, after its wheels have their sensors.'
          : 'Tilt the chair and spin this wheel.'}{' '}
        Keep the other chairs still. You can also touch a sensor below.
      </p>
      {spinning.length > 1 && <Note tone="info">More than one sensor is turning. Stop the others.</Note>}
      {sensors.map((sensor) => (
        <button
          key={`${sensor.device} ${sensor.label}`}
          type="button"
          class="button sensor"
          onClick={() => give(sensor)}
        >
          <span>
            {sensor.label} {sensor.athlete !== undefined && <small>on chair {sensor.athlete}</small>}
          </span>
          <progress max={4 * SPINNING} value={sensor.spin} aria-label="Spin" />
        </button>
      ))}
      <div class="row end">
        <Button look="quiet" onPress={() => give(undefined)}>
          No sensor here
        </Button>
        <Button onPress={onClose}>Cancel</Button>
      </div>
    </Dialog>
  );
}

export function Seats({ state, kinds }: Screen & { readonly kinds: DeviceSearch['kinds'] }): VNode | null {
  const [target, setTarget] = useState<Target & { owner: string }>();
  const sensors = sensorsOf(state, kinds);
  if (sensors.length === 0) return null;
  const free = sensors.filter(({ athlete }) => athlete === undefined).length;
  const order = [...GYRO_SENSORS.slice(1), 'frame'] as const;
  return (
    <section class="card">
      <h2>Which sensor is on which chair?</h2>
      <p class="hint">
        {state.club.athletes.length === 0 ? 'Add the squad first.' : 'Touch a place, then spin that wheel.'}{' '}
        Sensors on no chair yet: {free}.
      </p>
      <table class="seats">
        <thead>
          <tr>
            <th>Athlete</th>
            {order.map((place) => (
              <th key={place}>{PLACES[place]}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {state.club.athletes.map((athlete) => (
            <tr key={athlete.id}>
              <th scope="row">{nameOf(athlete)}</th>
              {order.map((place) => {
                const seated = sensors.find((each) => each.athlete === athlete.id && each.sensor === place);
                return (
                  <td key={place}>
                    <Button
                      look={seated ? undefined : 'quiet'}
                      label={`${PLACES[place]} of ${nameOf(athlete)}: ${seated?.label ?? 'none'}`}
                      onPress={() =>
                        setTarget({ athlete: athlete.id, sensor: place, owner: nameOf(athlete) })
                      }
                    >
                      {seated ? `✓ ${seated.label}` : '+ Add'}
                    </Button>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {target && (
        <Choose
          target={{ athlete: target.athlete, sensor: target.sensor }}
          owner={target.owner}
          sensors={sensors}
          onClose={() => setTarget(undefined)}
        />
      )}
    </section>
  );
}
