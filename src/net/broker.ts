/** What the MQTT sources and the MQTT sink have in common. */
import { InputError } from '../model/errors.js';
import type { Attempt } from './keep-connected.js';
import { quote } from '../model/quote.js';

/** How to reach an MQTT broker. */
export interface BrokerOptions {
  /** Such as `mqtt://192.168.1.20:1883`. The schemes `mqtts`, `ws` and `wss` work too. */
  readonly url: string;
  /** Default: the one in the URL, or none. */
  readonly username?: string | undefined;
  /** Default: the one in the URL, or none. It is never printed. */
  readonly password?: string | undefined;
}

/** The part of the `mqtt` package's client that a connection's life depends on. */
interface BrokerClient {
  on(event: 'connect' | 'close', listener: () => void): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  end(force: boolean): unknown;
  readonly stream: { destroy(): unknown };
}

/** The first level of the topics that wheeltrack publishes to. */
export const DEFAULT_TOPIC = 'wheeltrack';
/** Seconds between signs of life, so that a pulled network cable is noticed within one and a half of them. */
const KEEPALIVE = 10;
/** Seconds that a server gets to accept a connection. */
export const CONNECT_TIMEOUT = 10;

/** A URL without its user, password and query, which may all be secret. Refuses other schemes, without showing it. */
export function printableUrl(url: string, schemes: readonly string[]): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed?.hostname || !schemes.includes(parsed.protocol.slice(0, -1))) {
    const forms = schemes.map((scheme) => `${scheme}://HOST:PORT`).join(' or ');
    throw new InputError(`url must have the form ${forms}. Special characters in a password need %-escapes.`);
  }
  if (parsed.hash !== '' || (parsed.pathname + parsed.search).includes('@')) {
    throw new InputError('url holds a "#" or a stray "@". Special characters in a password need %-escapes.');
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname.replace(/\/$/, '')}`;
}

/** A broker's address as diagnostics may show it. */
export function brokerName({ url }: BrokerOptions): string {
  return printableUrl(url, ['mqtt', 'mqtts', 'ws', 'wss']);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Characters from which a URL's user or query value is taken for a token, whatever its name. */
const TOKEN_LENGTH = 16;

/** The passwords and tokens for a server. A query value such as `sensor=frame` is none. */
export function secretsOf({ url, password = '' }: BrokerOptions): string[] {
  const parsed = new URL(url);
  const tokens = [['user', parsed.username] as const, ...parsed.searchParams]
    .filter(([name, value]) => /token|key|pass|secret|auth|sig/i.test(name) || value.length >= TOKEN_LENGTH)
    .map(([, value]) => value);
  const inUrl = [parsed.password, ...tokens];
  return [password, ...inUrl, ...inUrl.map(decoded)].filter((secret) => secret !== '');
}

/** The settings of a client that connects once; `keepConnected` does the rest. */
export function clientSettings({ url, username, password }: BrokerOptions): object {
  const inUrl = new URL(url);
  return {
    // The package would let the URL's user and password replace the ones that are given.
    auth: undefined,
    username: username ?? (decoded(inUrl.username) || undefined),
    password: password ?? (decoded(inUrl.password) || undefined),
    keepalive: KEEPALIVE,
    connectTimeout: CONNECT_TIMEOUT * 1000,
    reconnectPeriod: 0,
  };
}

/** Refuses a topic that no broker would take. Only a subscription may have the wildcards + and #. */
export function checkTopic(topic: string, use: 'subscribe' | 'publish'): void {
  const levels = topic.split('/');
  const isWildcard = (level: string, i: number): boolean =>
    use === 'subscribe' && (level === '+' || (level === '#' && i === levels.length - 1));
  if (topic !== '' && levels.every((level, i) => isWildcard(level, i) || !/[+#\0]/.test(level))) return;
  const cure = use === 'publish' ? 'without + and #' : 'in which + is a whole level and # the whole last one';
  throw new InputError(`Cannot ${use} to the topic ${quote(topic)}. Give a name ${cure}.`);
}

/** Holds a client's connection as a `Connect` function must. It stands once `prepare` is done. */
export function holdConnection(
  client: BrokerClient,
  { signal, opened }: Attempt,
  prepare: () => unknown,
): Promise<void> {
  return new Promise((resolve, reject) => {
    client.on('connect', () => void Promise.resolve(prepare()).then(opened, reject));
    client.on('error', reject);
    client.on('close', resolve);
    const end = (): void => {
      client.end(true);
      // A client that is already saying goodbye ignores the above, however long the broker stalls.
      client.stream.destroy();
      resolve();
    };
    if (signal.aborted) end();
    else signal.addEventListener('abort', end);
  });
}
