/** Who may reach a server of ours. Athletes' positions are personal data. */

/** What a server accepts. */
export interface AccessPolicy {
  /** The secret that a request must carry as `?token=`. Default: none, which suits only a loopback address. */
  readonly token?: string | undefined;
  /** This machine's names and addresses, besides the loopback ones. Default: none. */
  readonly hosts?: readonly string[] | undefined;
  /** Web pages of other origins that may connect, such as `http://localhost:5173`. Default: none. */
  readonly origins?: readonly string[] | undefined;
}

/** The parts of an HTTP request that decide. Node's `IncomingMessage` fits. */
export interface AccessRequest {
  readonly url?: string | undefined;
  readonly headers: { readonly host?: string | undefined; readonly origin?: string | undefined };
}

/** Why a request is turned away. */
export interface Refusal {
  readonly status: 401 | 403;
  /** For the person who made the request. It never repeats the request's own text. */
  readonly reason: string;
}

const HOST_HEADER = /^(?<name>\[[\da-f:.]+\]|[\w.-]+)(?::(?<port>\d{1,5}))?$/;

const bare = (host: string): string => host.toLowerCase().replace(/^\[(.*)\]$/, '$1');

/** Whether only this machine can reach a host name or address. */
export function isLoopback(host: string): boolean {
  return /^(localhost|::1|127(\.\d{1,3}){3})$/.test(bare(host));
}

function splitHost(text: string): { name: string; port: string | undefined } | undefined {
  const groups = HOST_HEADER.exec(text.toLowerCase())?.groups;
  return groups?.name === undefined ? undefined : { name: bare(groups.name), port: groups.port };
}

/** Takes as long for a near miss as for a wild guess. */
function isSecret(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let i = 0; i < secret.length; i++) difference |= given.charCodeAt(i) ^ secret.charCodeAt(i);
  return difference === 0;
}

/**
 * Why a request must be refused, or undefined if it may pass. A foreign Host is how a web page reaches a local
 * server through a name of its own; a foreign Origin is a page connecting directly. Programs send no Origin.
 */
export function refusalOf(
  { url = '', headers }: AccessRequest,
  { token, hosts = [], origins = [] }: AccessPolicy,
): Refusal | undefined {
  const host = splitHost(headers.host ?? '');
  if (!host || !(isLoopback(host.name) || hosts.some((own) => bare(own) === host.name))) {
    return { status: 403, reason: 'This server does not answer to that name. Use the address it printed.' };
  }
  if (headers.origin !== undefined && !origins.includes(headers.origin)) {
    const page = splitHost(/^https?:\/\/(.*)$/.exec(headers.origin)?.[1] ?? '');
    const sameMachine = page && (page.name === host.name || (isLoopback(page.name) && isLoopback(host.name)));
    if (!sameMachine || page.port !== host.port) {
      return { status: 403, reason: 'Pages from other sites may not connect, unless `origins` lists them.' };
    }
  }
  const given = new URLSearchParams(/\?(.*)$/.exec(url)?.[1]).get('token') ?? '';
  if (token !== undefined && !isSecret(given, token)) {
    return { status: 401, reason: 'The token is missing or wrong. Use the address that the server printed.' };
  }
  return undefined;
}
