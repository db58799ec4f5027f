import { open, type FileHandle } from 'node:fs/promises';
import type { Observable } from 'rxjs';
import { InputError, codeOf, messageOf } from '../model/errors.js';
import type { Pose } from '../model/pose.js';
import type { Sample } from '../model/samples.js';
import type { Diagnostics } from '../runtime/diagnostics.js';
import { fromBatches } from '../runtime/from-batches.js';
import { bridgeProtocol } from './bridge/bridge-serial.js';
import { dwm1001GatewayProtocol } from './dwm1001/dwm1001-mqtt.js';
import { dwm1001ListenerProtocol, dwm1001TagProtocol } from './dwm1001/dwm1001-serial.js';
import { linkTrackProtocol } from './linktrack/linktrack-serial.js';
import {
  CAPTURE_FORMAT,
  CAPTURE_VERSION,
  SIGNATURE_BYTES,
  isCapture,
  parseEventRecord,
} from './live/capture/format.js';
import { Decoder } from './live/decoder.js';
import { fieldOf, parseJson } from './live/json.js';
import type { Protocol } from './live/connection.js';
import { peerOf } from './live/live-source.js';
import { requireText } from './live/options.js';
import { Reporter } from './live/reporter.js';
import { movellaDotProtocol } from './movella/movella-dot-bluetooth.js';
import { movesenseGattProtocol } from './movesense/movesense-bluetooth.js';
import { movesenseJsonProtocol } from './movesense/movesense-sources.js';
import { pozyxGatewayProtocol } from './pozyx/pozyx-mqtt.js';
import { pozyxProtocol } from './pozyx/pozyx-serial.js';
import { posesProtocol } from './samples/poses-mqtt.js';
import { samplesProtocol } from './samples/sample-sources.js';
import { ximu3Protocol } from './ximu3/protocol.js';

/** Options of `captureSource`. */
export interface CaptureSourceOptions {
  /** A file that a live source wrote through its option `capture`. */
  readonly path: string;
}

type Value = Sample | Pose;

/** By the ids that capture files use. Each checks its own options. */
export const PROTOCOLS = new Map<unknown, (options: never) => Protocol<Value>>([
  ['bridge', bridgeProtocol],
  ['dwm1001-gateway', dwm1001GatewayProtocol],
  ['dwm1001-listener', dwm1001ListenerProtocol],
  ['dwm1001-tag', dwm1001TagProtocol],
  ['linktrack', linkTrackProtocol],
  ['movella-dot', movellaDotProtocol],
  ['movesense-gatt', movesenseGattProtocol],
  ['movesense-json', movesenseJsonProtocol],
  ['poses', posesProtocol],
  ['pozyx', pozyxProtocol],
  ['pozyx-gateway', pozyxGatewayProtocol],
  ['samples', samplesProtocol],
  ['ximu3', ximu3Protocol],
]);

/** Lines after which the values so far are passed on. */
const BATCH = 100;

function protocolOf(header: unknown, of: 'samples' | 'poses'): Protocol<Value> {
  const id = fieldOf(header, 'protocol');
  const make = PROTOCOLS.get(id);
  if (fieldOf(header, 'version') !== CAPTURE_VERSION || !make) {
    throw new Error('This capture has a version or a protocol that is not known here. Update wheeltrack.');
  }
  if ((id === 'poses') !== (of === 'poses'))
    throw new Error("Give of: 'poses' for a capture of posesMqtt, and for no other.");
  return make(fieldOf(header, 'options') as never);
}

async function openCaptureFile(path: string): Promise<FileHandle> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(SIGNATURE_BYTES), 0, SIGNATURE_BYTES, 0);
    if (isCapture(buffer.toString())) return file;
    throw new Error('It is not a capture');
  } catch (cause) {
    await file?.close();
    const why = codeOf(cause) === 'ENOENT' ? 'There is no such file' : messageOf(cause);
    throw new InputError(`${why}. Give a file that a live source wrote through its option capture.`, {
      file: path,
      cause,
    });
  }
}

async function* play(
  path: string,
  of: 'samples' | 'poses',
  diagnostics: Diagnostics,
): AsyncGenerator<Value[]> {
  const values: Value[] = [];
  let decoder: Decoder<Value> | undefined;
  let line = 0;

  function startRun(header: unknown): Decoder<Value> {
    try {
      const protocol = protocolOf(header, of);
      const report = new Reporter(peerOf(protocol, { source: path, preposition: 'in' }), diagnostics);
      return new Decoder(protocol, { report, emit: (value) => values.push(value) });
    } catch (cause) {
      throw new InputError(messageOf(cause), { file: path, line, cause });
    }
  }

  const file = await openCaptureFile(path);
  try {
    for await (const text of file.readLines({ autoClose: false })) {
      if (++line % BATCH === 0) yield values.splice(0);
      const record = parseJson(text.trim());
      const event = parseEventRecord(record);
      if (event && decoder) decoder.take(event);
      else if (fieldOf(record, 'format') === CAPTURE_FORMAT) {
        decoder?.flush();
        decoder = startRun(record);
      } else if (!decoder)
        throw new InputError('The header is damaged, so nothing can be read.', { file: path, line });
      else if (text.trim() !== '') {
        diagnostics.drop({
          code: 'damaged-line',
          source: path,
          message: `${path}:${line}: This line is damaged, and is left out.`,
        });
      }
    }
    decoder?.flush();
    yield values;
  } finally {
    await file.close();
  }
}

/**
 * Plays a capture through the parser of the source that wrote it, as fast as the sinks allow. It gives the samples
 * that the source gave, with the same times. The file holds the options that this needs.
 *
 * @example
 * captureSource({ path: 'uwb.capture.jsonl' });
 */
export function captureSource(
  options: CaptureSourceOptions & { readonly of?: undefined },
): Observable<Sample>;
/** Plays a capture of `posesMqtt`. */
export function captureSource(options: CaptureSourceOptions & { readonly of: 'poses' }): Observable<Pose>;
export function captureSource({
  path,
  of,
}: CaptureSourceOptions & { readonly of?: 'poses' | undefined }): Observable<Value> {
  requireText('path', path, 'uwb.capture.jsonl');
  return fromBatches(({ diagnostics }) => play(path, of ?? 'samples', diagnostics));
}
