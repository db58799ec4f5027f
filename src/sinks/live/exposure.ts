import { randomBytes } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { isLoopback, type AccessPolicy } from '../../model/access.js';
import { InputError } from '../../model/errors.js';

/** Where a server listens and whom it lets in. */
export interface ServerOptions {
  /** 0 takes any free port. Default: the sink's usual port or, if that is busy, a free one. */
  readonly port?: number | undefined;
  /** The address to listen on: `0.0.0.0` opens the server to the network. Default `127.0.0.1`. */
  readonly host?: string | undefined;
  /** The secret that clients give as `?token=`. Default: none on loopback, and a random one on the network. */
  readonly token?: string | undefined;
  /** Web pages of other origins that may connect, such as `http://localhost:5173`. Default: none. */
  readonly origins?: readonly string[] | undefined;
}

/** How others know this computer. */
export interface Machine {
  readonly name: string;
  /** Without the loopback ones. */
  readonly addresses: readonly string[];
}

/** What follows from the options: whom to let in, and what to tell the user. */
export interface Exposure {
  readonly host: string;
  /** Asked for each request, since a laptop's address changes with the hall's Wi-Fi. */
  readonly policy: () => AccessPolicy;
  /** The addresses to give to clients, with the token, the likeliest first. */
  readonly urls: (scheme: 'http' | 'ws', port: number) => string[];
}

/** 128 bits cannot be guessed, and still give a small QR code. */
const TOKEN_BYTES = 16;

function thisMachine(): Machine {
  const addresses = Object.values(networkInterfaces())
    .flatMap((list) => list ?? [])
    .filter(({ internal }) => !internal)
    .map(({ address }) => address);
  return { name: hostname(), addresses };
}

/** Wi-Fi routers hand out 192.168; containers take 172, and 169.254 means that nobody gave an address. */
function likelihood(address: string): number {
  if (/^(172|169\.254)\./.test(address)) return 0;
  return address.startsWith('192.168.') ? 2 : 1;
}

/** Beyond loopback there is always a token. */
export function exposureOf(
  { host = '127.0.0.1', token: given, origins }: ServerOptions,
  machine: () => Machine = thisMachine,
): Exposure {
  if (host.trim() === '')
    throw new InputError('host is empty. Give an address such as 127.0.0.1 or 0.0.0.0.');
  if (given?.trim() === '') throw new InputError('token is empty. Give a secret, or leave it out.');
  const token = given ?? (isLoopback(host) ? undefined : randomBytes(TOKEN_BYTES).toString('base64url'));

  function hosts(): string[] {
    if (isLoopback(host)) return [];
    const { name, addresses } = machine();
    return [host, name, `${name}.local`, ...addresses];
  }

  function reachableAt(): string[] {
    if (host !== '0.0.0.0' && host !== '::') return [isIPv6(host) ? `[${host}]` : host];
    const addresses = machine().addresses.filter((address) => !isIPv6(address));
    return [...addresses.toSorted((a, b) => likelihood(b) - likelihood(a)), '127.0.0.1'];
  }

  const query = token === undefined ? '' : `?token=${encodeURIComponent(token)}`;
  return {
    host,
    policy: () => ({ token, origins, hosts: hosts() }),
    urls: (scheme, port) => reachableAt().map((address) => `${scheme}://${address}:${port}/${query}`),
  };
}
