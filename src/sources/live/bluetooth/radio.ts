import { startNoble, type Noble, type Peripheral } from './noble.js';

/** Seconds that the adapter gets to start, and to start a scan. */
const START_TIMEOUT = 10;

const NO_SERVICE =
  'the Bluetooth service does not answer. Install BlueZ, and run "sudo systemctl start bluetooth"';
const STATES = new Map([
  ['poweredOff', 'Bluetooth is switched off. Switch it on'],
  ['unauthorized', "this program may not use Bluetooth. Allow it in the system's privacy settings"],
  ['unsupported', 'this computer has no Bluetooth LE adapter. Plug one in, and on Linux start BlueZ'],
]);

/** Settles as the step does, or rejects with the reason after some seconds. */
export async function within<T>(seconds: number, reason: string, step: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Error(reason)), seconds * 1000)),
  );
  return Promise.race([step, late]).finally(() => clearTimeout(timer));
}

/**
 * One use of the Bluetooth adapter. Each try at a connection has its own, so nothing stale outlives a lost sensor
 * or a restart of the system's service.
 */
export class Radio {
  readonly #noble: Noble;
  readonly #ready: Promise<void>;
  /** Rejects when the radio is of no more use. */
  readonly failed: Promise<never>;
  /** Gives the radio up, for a reason that completes "It is not connected: ...". */
  fail: (reason: string) => void = () => undefined;

  constructor() {
    const { noble, state } = startNoble();
    this.#noble = noble;
    this.failed = new Promise((_, reject) => (this.fail = (reason) => reject(new Error(reason))));
    this.failed.catch(() => undefined);
    noble._bindings?._bus?.on('error', () => this.fail(NO_SERVICE));
    this.#ready = new Promise((resolve) => {
      const follow = (now: string): void => {
        const reason = STATES.get(now);
        if (now === 'poweredOn') resolve();
        if (reason === undefined) return;
        // Noble has now forgotten its devices, and would throw on the answer to a step that is under way.
        noble._bindings?.removeAllListeners();
        this.fail(reason);
      };
      noble.on('stateChange', follow);
      follow(state);
    });
  }

  /** Waits for a step, which noble leaves unsettled when the adapter goes away. */
  step<T>(seconds: number, reason: string, step: Promise<T>): Promise<T> {
    return within(seconds, reason, Promise.race([step, this.failed]));
  }

  /** Starts to scan. A device's name may come only when it is found for the second time. */
  async scan(found: (peripheral: Peripheral) => void): Promise<void> {
    await this.step(START_TIMEOUT, 'the Bluetooth adapter did not start', this.#ready);
    this.#noble.on('discover', found);
    await this.step(
      START_TIMEOUT,
      'the Bluetooth adapter cannot scan',
      this.#noble.startScanningAsync([], true),
    );
  }

  /** Ends the scan, which takes air time from the sensors that are connected. */
  async stopScan(): Promise<void> {
    this.#noble.removeAllListeners('discover');
    await this.step(START_TIMEOUT, 'the Bluetooth adapter does not answer', this.#noble.stopScanningAsync());
  }

  close(): void {
    this.#noble.stop();
  }
}
