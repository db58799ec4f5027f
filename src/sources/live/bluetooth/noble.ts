/** The optional package `@stoprocent/noble`. Its types are restated here, so that wheeltrack builds without it. */
import { createRequire } from 'node:module';
import { messageOf } from '../../../model/errors.js';

/** A GATT characteristic. Its UUID has no dashes. */
export interface Characteristic {
  readonly uuid: string;
  on(event: 'data', listener: (bytes: Uint8Array) => void): unknown;
  subscribeAsync(): Promise<unknown>;
  writeAsync(bytes: Uint8Array, withoutResponse: false): Promise<unknown>;
}

/** A device that a scan has found. */
export interface Peripheral {
  readonly id: string;
  /** Empty on macOS, which hides addresses. */
  readonly address: string;
  readonly advertisement: { readonly localName?: string | undefined };
  /** In dBm. Zero for a device that the system only remembers. */
  readonly rssi: number;
  readonly state: string;
  once(event: 'disconnect', listener: () => void): unknown;
  connectAsync(): Promise<unknown>;
  cancelConnect(): void;
  disconnectAsync(): Promise<unknown>;
  discoverSomeServicesAndCharacteristicsAsync(
    services: string[],
    characteristics: string[],
  ): Promise<{ characteristics: Characteristic[] }>;
}

/** This computer's Bluetooth adapter. */
export interface Noble {
  /** Reading it starts the adapter. */
  readonly state: string;
  readonly _bindings?: {
    /** On Linux, the D-Bus connection. Noble does not listen for its errors, so they would end the process. */
    readonly _bus?: { on(event: 'error', listener: (error: Error) => void): unknown } | null;
    removeAllListeners(): unknown;
  };
  on(event: 'stateChange', listener: (state: string) => void): unknown;
  on(event: 'discover', listener: (peripheral: Peripheral) => void): unknown;
  removeAllListeners(event: 'warning' | 'discover'): unknown;
  startScanningAsync(services: string[], allowDuplicates: boolean): Promise<unknown>;
  stopScanningAsync(): Promise<unknown>;
  stop(): void;
}

/** The package's main module loads a native driver that needs root on Linux. This one loads only what is asked for. */
const MODULE = '@stoprocent/noble/lib/resolve-bindings.js';

/** Starts an adapter. On Linux it goes through BlueZ, which needs no root. */
export function startNoble(): { noble: Noble; state: string } {
  try {
    const withBindings = createRequire(import.meta.url)(MODULE) as (bindings: string) => Noble;
    const noble = withBindings(process.platform === 'linux' ? 'dbus' : 'default');
    // It prints its warnings by itself.
    noble.removeAllListeners('warning');
    return { noble, state: noble.state };
  } catch (cause) {
    const why = messageOf(cause).split(/\n|\. /)[0] ?? '';
    const cure = 'Install them with "npm install @stoprocent/noble dbus-next node-gyp@11"';
    throw new Error(`Bluetooth needs optional packages that did not load (${why}). ${cure}`, { cause });
  }
}
