import { fieldOf } from '../../live/json.js';
import type { Log } from '../../logs/log.js';
import { readJsonLog } from '../../logs/read-json-log.js';
import { mapped, runs } from '../../logs/sequences.js';
import { checkSpan } from '../../logs/stamps.js';
import { isUnixTime } from '../../table/index.js';
import { parsePozyxMessage } from '../parse-mqtt.js';

/** The ways to write a tag that a dump calls 28177: as it does, and in hex as the tag's label does. */
export function pozyxSpellings(tag: string): string[] {
  const hex = Number(tag).toString(16).padStart(4, '0');
  return [tag, `0x${hex}`, hex];
}

/** Reads saved messages of a Pozyx gateway's `tags` topic. Each tag goes under its decimal id. */
export function readPozyxLog(log: Log): void {
  for (const message of readJsonLog(log, 'timestamp')) {
    const [update] = parsePozyxMessage(message);
    // The gateway stamps in seconds, but some loggers turn those into milliseconds.
    const perSecond = isUnixTime((update?.time ?? 0) / 1000) ? 1000 : 1;
    if (update) log.position(update.time / perSecond, String(update.tag), update.position);
    // A logger may wrap each message in an object with a stamp of its own.
    else if (fieldOf(message, 'payload') === undefined)
      log.drop('bad-message', 'A message is not an update of a tag.');
  }
  log.update((channel) => {
    checkSpan(log.path, channel);
    // A dump of every topic has each update under `tags` and again under `tags/<id>`.
    const updates = runs(channel.rows(), ({ time }) => time);
    const once = channel.with(mapped(updates, ([row]) => row));
    if (once.length < channel.length)
      log.drop('repeated-sample', 'An update is there twice.', 0, channel.length - once.length);
    return once;
  });
}
