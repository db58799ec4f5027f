import { latin1 } from '../bytes.js';
import type { ConnectionEvent } from '../connection.js';

const MASK = '***';

/** A JSON field that holds a secret by its name, such as `"accessToken": "..."` or an x-IMU3's Wi-Fi key. */
const SECRET_FIELD =
  /("[\w -]{0,40}(?:token|passw(?:or)?d|secret|authorization|(?:api|ap|client|link)[_ -]?key)"\s*:\s*")(?:[^"\\\n]|\\.){0,4096}/gi;

/** So short a secret occurs in the data by chance. Masking it would change the samples, and give it away. */
const looksLikeData = (secret: string): boolean => /^(.{0,3}|[\d.]{0,5})$/.test(secret);

const escaped = (text: string): string =>
  text.replace(/[^\w]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** Makes the function that masks secrets in an event, in case the other end repeats them in its messages. */
export function redactor(secrets: readonly string[]): (event: ConnectionEvent) => ConnectionEvent {
  const spellings = secrets
    .filter((secret) => !looksLikeData(secret))
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)])
    .map((secret) => escaped(latin1(Buffer.from(secret))));
  // A secret of digits may stand inside a longer number by chance.
  const known = spellings.map(
    (secret) => new RegExp(/^\d+$/.test(secret) ? String.raw`(?<![\d.])${secret}(?![\d.])` : secret, 'g'),
  );
  function masked(bytes: Uint8Array): Buffer {
    const text = latin1(bytes).replace(SECRET_FIELD, `$1${MASK}`);
    return Buffer.from(
      known.reduce((rest, secret) => rest.replace(secret, MASK), text),
      'latin1',
    );
  }
  const maskedText = (text: string): string => masked(Buffer.from(text)).toString();
  return (event) => {
    if (event.event === 'in')
      return { ...event, bytes: masked(event.bytes), channel: maskedText(event.channel) };
    if (event.event === 'out') return { ...event, bytes: masked(event.bytes) };
    return event.event === 'lost' ? { ...event, reason: maskedText(event.reason) } : event;
  };
}
