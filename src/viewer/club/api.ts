/** Requests to the club's server. */

const token = new URLSearchParams(location.search).get('token');

/** An address on the server, with the page's token. Each part of the path may hold any text. */
export function urlOf(parts: readonly string[], query: Readonly<Record<string, string>> = {}): string {
  const search = new URLSearchParams({ ...query, ...(token !== null && { token }) }).toString();
  return `/${parts.map(encodeURIComponent).join('/')}${search && `?${search}`}`;
}

/** The server's reason for not doing something. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason.trim());
  }
}

export const UNREACHABLE = 'The computer that runs wheeltrack does not answer.';

/** Milliseconds. A tablet that leaves the Wi-Fi gets no error, only silence. */
const PATIENCE = { GET: 6000, other: 20_000 };

/** Calls a route under `/api`. */
export async function call<T>(method: string, parts: readonly string[], body?: unknown): Promise<T> {
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), method === 'GET' ? PATIENCE.GET : PATIENCE.other);
  try {
    const response = await fetch(urlOf(['api', ...parts]), {
      method,
      body: JSON.stringify(body),
      signal: giveUp.signal,
    });
    if (!response.ok) throw new Refused(response.status, await response.text());
    return (await response.json()) as T;
  } catch (error) {
    throw error instanceof Refused ? error : new Error(UNREACHABLE);
  } finally {
    clearTimeout(timer);
  }
}

/** Uploads a file. Unlike `fetch`, this way tells how many bytes have gone. */
export function upload(parts: readonly string[], file: Blob, onSent: (bytes: number) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', urlOf(['api', ...parts]));
    request.upload.onprogress = ({ loaded }) => onSent(loaded);
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onload = () =>
      request.status === 200 ? resolve() : reject(new Refused(request.status, request.responseText));
    request.send(file);
  });
}
