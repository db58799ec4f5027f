import type { Diagnostics } from '../../../runtime/diagnostics.js';
import type { PositionSample } from '../../../model/samples.js';
import { fieldOf } from '../../live/json.js';
import { parsePozyxMessage } from '../parse-mqtt.js';
import { isUnixTime } from '../../table/index.js';
import type { UwbLog } from '../../logs/log.js';
import { readJsonLog } from '../../logs/read-json-log.js';
import { checkSpan } from '../../logs/stamps.js';

/** The ways to write a tag that a dump calls 28177: as it does, and in hex as the tag's label does. */
export function pozyxSpellings(tag: string): string[] {
  const hex = Number(tag).toString(16).padStart(4, '0');
  return [tag, `0x${hex}`, hex];
}

/** Reads saved messages of a Pozyx gateway's `tags` topic. Each sample's athlete is its tag's decimal id. */
export function readPozyxLog(path: string, diagnostics: Diagnostics): UwbLog {
  const drop = (code: string, text: string): void =>
    diagnostics.drop({ code, source: path, message: `${path}: ${text}` });
  const samples: PositionSample[] = [];
  const seen = new Set<string>();
  for (const message of readJsonLog(path, 'timestamp', diagnostics)) {
    const [update] = parsePozyxMessage(message);
    const key = `${update?.tag ?? ''} ${update?.time ?? ''}`;
    // A logger may wrap each message in an object with a stamp of its own.
    if (!update && fieldOf(message, 'payload') !== undefined) continue;
    if (!update) drop('bad-message', 'A message is not an update of a tag.');
    else if (!update.position) drop('no-fix', 'The gateway found no position.');
    // A dump of every topic has each update under `tags` and again under `tags/<id>`.
    else if (seen.has(key)) drop('repeated-sample', 'An update is there twice.');
    else {
      seen.add(key);
      // The gateway stamps in seconds, but some loggers turn those into milliseconds.
      const time = isUnixTime(update.time / 1000) ? update.time / 1000 : update.time;
      samples.push({ kind: 'position', time, athlete: String(update.tag), ...update.position });
    }
  }
  checkSpan(
    path,
    samples.map(({ time }) => time),
  );
  return { samples: samples.sort((a, b) => a.time - b.time), anchors: [], levels: [] };
}
