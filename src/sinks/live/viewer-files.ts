import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { refusalOf } from '../../net/access.js';
import type { Exposure } from '../../net/exposure.js';
import { pathOf, reply, type Service } from '../../net/guarded-server.js';

/** The built pages. This module lies equally deep in src/ and in dist/, so they are found from both. */
const FOLDER = new URL('../../../dist/viewer/', import.meta.url);

/** The viewer's script, styles and icon, by their paths. No part of a request becomes a file name. */
export const VIEWER_ASSETS = { '/main.js': 'main.js', '/style.css': 'style.css', '/icon.svg': 'icon.svg' };

const TYPES = new Map([
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
]);

/** A built file, ready to send. */
export interface PageFile {
  readonly type: string;
  readonly body: Uint8Array;
  /** A page asks for its script and styles without the token. They are the same for everyone. */
  readonly isAsset: boolean;
}

function headersFor(type: string, host: string): Record<string, string> {
  // Older Safari does not count a WebSocket to the page's own host as 'self'. A policy cannot name an IPv6 host.
  const socket = host.startsWith('[') ? '' : ` ws://${host}`;
  return {
    'content-type': `${type}; charset=utf-8`,
    'content-security-policy': [
      "default-src 'none'",
      "script-src 'self'",
      "style-src 'self'",
      "img-src 'self'",
      `connect-src 'self'${socket}`,
      "frame-src 'self'",
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'self'",
    ].join('; '),
    'cache-control': 'no-store',
    // Under 'no-referrer', a browser may send `Origin: null` with the page's own requests.
    'referrer-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
  };
}

/** Reads built files, given by the paths at which they are served. */
export async function readPageFiles(names: Readonly<Record<string, string>>): Promise<Map<string, PageFile>> {
  const files = new Map<string, PageFile>();
  for (const [path, name] of Object.entries(names)) {
    const type = TYPES.get(extname(name));
    files.set(path, {
      type: type ?? 'text/html',
      body: await readFile(new URL(name, FOLDER)),
      isAsset: type !== undefined,
    });
  }
  return files;
}

/** Answers a request for a built file. */
export function sendPageFile(request: IncomingMessage, response: ServerResponse, file: PageFile): void {
  if (request.method === 'GET' || request.method === 'HEAD')
    response.writeHead(200, headersFor(file.type, request.headers.host ?? '')).end(file.body);
  else
    reply(response.setHeader('allow', 'GET, HEAD'), { status: 405, reason: 'This page can only be read.' });
}

/** Reads the viewer's files, and returns what serves them. */
export async function serveViewerFiles(exposure: Exposure): Promise<Service['onRequest']> {
  const files = await readPageFiles({ '/': 'index.html', ...VIEWER_ASSETS });
  return (request, response) => {
    const file = files.get(pathOf(request));
    const refusal = refusalOf(request, { ...exposure.policy(), ...(file?.isAsset && { token: undefined }) });
    if (refusal) reply(response, refusal);
    else if (file) sendPageFile(request, response, file);
    else reply(response, { status: 404, reason: 'The viewer is at /, and its WebSocket at /poses.' });
  };
}
