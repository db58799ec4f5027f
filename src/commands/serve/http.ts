/** Reading requests and writing answers. */
import { open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../model/errors.js';

/** A request that cannot be carried out, with the HTTP status that says why. */
export class RequestError extends Error {
  constructor(
    readonly status: 404 | 409 | 413,
    message: string,
  ) {
    super(message);
  }
}

/** Bytes in a request's JSON. The largest club within the limits takes a quarter of this. */
const MAX_JSON = 1_000_000;

const PRIVATE = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** A page that a job made runs no script and asks for nothing. */
const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";

export const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams =>
  new URLSearchParams(/\?(.*)$/.exec(url)?.[1]);

export const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The request's body, in pieces. It can still be answered if reading stops early. */
export const bodyOf = (request: IncomingMessage): AsyncIterable<Buffer> =>
  request.iterator({ destroyOnReturn: false });

/** The JSON object that a request holds. No body counts as an empty one. */
export async function readJson(request: IncomingMessage): Promise<Readonly<Record<string, unknown>>> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of bodyOf(request)) {
    if ((bytes += chunk.length) > MAX_JSON) throw new RequestError(413, 'The request is larger than 1 MB.');
    chunks.push(chunk);
  }
  try {
    const value: unknown = bytes === 0 ? {} : JSON.parse(Buffer.concat(chunks).toString());
    if (isObject(value)) return value;
  } catch {
    // The message below covers it.
  }
  throw new InputError('The request must hold a JSON object.');
}

export function sendJson(response: ServerResponse, value: unknown): void {
  response.writeHead(200, { ...PRIVATE, 'content-type': 'application/json' }).end(JSON.stringify(value));
}

/** The headers that make a browser save the answer under a name. */
export function downloadHeaders(name: string): Record<string, string> {
  const disposition = `attachment; filename="${name.replace(/[^\w.-]+/g, '-')}"`;
  return { ...PRIVATE, 'content-type': 'application/octet-stream', 'content-disposition': disposition };
}

/** Sends a file as a download under a name. Without a name, an HTML file is shown. */
export async function sendFile(response: ServerResponse, path: string, saveAs?: string): Promise<void> {
  const file = await open(path).catch(() => {
    throw new RequestError(404, 'This file has not been made yet.');
  });
  const page = {
    ...PRIVATE,
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': PAGE_POLICY,
  };
  const isShown = saveAs === undefined && extname(path) === '.html';
  response.writeHead(200, isShown ? page : downloadHeaders(saveAs ?? 'download'));
  await pipeline(file.createReadStream(), response);
}
