import { InputError } from '../../../model/errors.js';
import { parseJson } from '../../live/json.js';
import { JsonObjects } from '../../logs/json-objects.js';
import { jsonMender, showsKey } from '../../logs/read-json-log.js';
import { unwrapper } from '../../logs/stamps.js';
import { readLines } from '../../table/index.js';
import { parseDwm1001Location } from '../parse-location.js';
import { SUPERFRAME } from '../shell.js';
import { SUPERFRAME_WRAP } from '../superframe-counter.js';
import type { Logged } from './lines.js';

const TOPIC = /[\w/-]{0,80}\/uplink\/[\w/]+/;
/** A line that goes on with a message which is printed over several. */
const WITHIN = /^\s*("\w+"\s*:|[}\]]|$)/;

/** Whether a file starts with the location messages of a gateway, or of LEAPS's `lej`. */
export const hasLocations = (head: string): boolean =>
  showsKey(head, 'position|location') &&
  (showsKey(head, 'superFrameNumber') || head.includes('uplink/location'));

/** The turns in saved location messages. A topic and a stamp may stand before each, or on the lines above it. */
export function* readLocations(file: string): Generator<Logged> {
  const [objects, mend] = [new JsonObjects('superFrameNumber', 'location'), jsonMender(file)];
  const unwrap = unwrapper(SUPERFRAME_WRAP);
  let [above, start, last] = ['', '', NaN];
  for (const lines of readLines(file)) {
    for (const { text, line } of lines) {
      if (!WITHIN.test(text))
        [start, above] = text.includes('{')
          ? [`${above} ${text}`, '']
          : [start, `${above} ${text}`.slice(-200)];
      const topic = TOPIC.exec(start)?.[0];
      // The quotes of a table's cell would hide the braces.
      const json = WITHIN.test(text) ? text : text.replace(/^[^{]*/, '');
      for (const message of objects.push(`${mend?.(json) ?? json}\n`)) {
        const location = parseDwm1001Location(parseJson(message), topic ?? '0/uplink/location');
        if (!location) continue;
        const { superframe = NaN, stamp = unwrap(superframe * SUPERFRAME), position: fix } = location;
        if (topic === undefined && superframe === last)
          throw new InputError(
            'Several tags share a superframe here, and no topic tells them apart. Save the messages with mosquitto_sub -v.',
            { file, line },
          );
        last = superframe;
        const [position, tag] = [
          fix && { ...fix, z: 0 },
          location.tag.toString(16).toUpperCase().padStart(4, '0'),
        ];
        yield {
          line,
          prefix: start.replace(/\{.*/, '').replace(TOPIC, '').replace(/\w+>/, '').trim(),
          output:
            topic === undefined ? { kind: 'tag', ranges: [], position } : { kind: 'listener', tag, position },
          uptime: Number.isNaN(stamp) ? undefined : Number(stamp.toFixed(6)),
        };
      }
    }
  }
}
