/** Where a server of ours listens, whom it lets in, and the addresses that it gives out. */
import { isLoopback, type AccessPolicy } from './access.js';
import { InputError, codeOf, messageOf } from '../model/errors.js';
import { quote } from '../model/quote.js';

/** Whom a server is open to. */
export interface ExposureOptions {
  /** The address to listen on: `0.0.0.0` opens the server to the network. Default `127.0.0.1`. */
  readonly host?: string | undefined;
  /** The secret that clients give as `?token=`. Default: none on loopback, and a random one on the network. */
  readonly token?: string | undefined;
  /** Web pages of other origins that may connect, such as `http://localhost:5173`. Default: none. */
  readonly origins?: readonly string[] | undefined;
}

/** How others know this computer. The module `node:os` fits. */
export interface Machine {
  readonly hostname: () => string;
  readonly networkInterfaces: () => Record<string, readonly NetworkAddress[] | undefined>;
}

interface NetworkAddress {
  readonly address: string;
  /** Whether it is a loopback one. */
  readonly internal: boolean;
}

/** What follows from the options: whom to let in, and what to tell the user. */
export interface Exposure {
  readonly host: string;
  /** Asked for each request, since a laptop's address changes with the hall's Wi-Fi. */
  readonly policy: () => AccessPolicy;
  /** The addresses to give to clients, with the token, the likeliest first. */
  readonly urls: (scheme: 'http' | 'ws', port: number) => string[];
}

/** 22 letters of 6 bits each cannot be guessed, and still give a small QR code. */
const TOKEN_LENGTH = 22;
const TOKEN_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** A new secret. */
export function randomToken(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_LENGTH));
  return Array.from(bytes, (byte) => TOKEN_LETTERS.charAt(byte % TOKEN_LETTERS.length)).join('');
}

const isIPv6 = (address: string): boolean => address.includes(':');

/** A host as a URL spells it. */
export const urlHost = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

function addressesOf(machine: Machine): string[] {
  return Object.values(machine.networkInterfaces())
    .flatMap((list) => list ?? [])
    .filter(({ internal }) => !internal)
    .map(({ address }) => address);
}

/** Wi-Fi routers hand out 192.168; containers take 172, and 169.254 means that nobody gave an address. */
function likelihood(address: string): number {
  if (/^(172|169\.254)\./.test(address)) return 0;
  return address.startsWith('192.168.') ? 2 : 1;
}

/** A config file is not type-checked, so a value can be anything. */
function requireFilled(name: string, value: unknown, cure: string): void {
  if (typeof value !== 'string') throw new InputError(`${name} must be text, not ${String(value)}. ${cure}`);
  if (value.trim() === '') throw new InputError(`${name} is empty. ${cure}`);
}

/** Beyond loopback there is always a token. */
export function exposureOf(
  { host = '127.0.0.1', token: given, origins }: ExposureOptions,
  machine: Machine,
): Exposure {
  requireFilled('host', host, 'Give an address such as 127.0.0.1 or 0.0.0.0.');
  if (given !== undefined) requireFilled('token', given, 'Give a secret, or leave it out.');
  const token = given ?? (isLoopback(host) ? undefined : randomToken());

  function hosts(): string[] {
    if (isLoopback(host)) return [];
    const name = machine.hostname();
    return [host, name, `${name}.local`, ...addressesOf(machine)];
  }

  function reachableAt(): string[] {
    if (host !== '0.0.0.0' && host !== '::') return [urlHost(host)];
    const addresses = addressesOf(machine).filter((address) => !isIPv6(address));
    return [...addresses.toSorted((a, b) => likelihood(b) - likelihood(a)), '127.0.0.1'];
  }

  const query = token === undefined ? '' : `?token=${encodeURIComponent(token)}`;
  return {
    host,
    policy: () => ({ token, origins, hosts: hosts() }),
    urls: (scheme, port) => reachableAt().map((address) => `${scheme}://${address}:${port}/${query}`),
  };
}

function cureFor(error: unknown, host: string, port: number): string {
  const code = codeOf(error);
  if (code === 'EADDRINUSE') return `Port ${port} is in use. Stop what is using it, or choose another port.`;
  if (code === 'EACCES') return `This user may not listen on port ${port}. Choose one above 1023.`;
  if (code === 'ERR_SOCKET_BAD_PORT') return `port must be a whole number from 0 to 65535, not ${port}.`;
  return `Cannot listen on ${quote(host)} (${code ?? messageOf(error)}). Give one of this computer's addresses, or 0.0.0.0 for all of them.`;
}

/** Says why a server could not listen, and what to do. */
export function listenError(cause: unknown, host: string, port: number): InputError {
  return new InputError(cureFor(cause, host, port), { cause });
}
