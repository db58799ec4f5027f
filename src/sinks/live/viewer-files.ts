import { readFile } from 'node:fs/promises';
import { refusalOf } from '../../net/access.js';
import type { Exposure } from '../../net/exposure.js';
import { pathOf, reply, type Service } from '../../net/guarded-server.js';

/** The built viewer. This module lies equally deep in src/ and in dist/, so it is found from both. */
const FOLDER = new URL('../../../dist/viewer/', import.meta.url);

/** All that is ever served. No part of a request becomes a file name. */
const FILES = [
  { path: '/', name: 'index.html', type: 'text/html' },
  { path: '/main.js', name: 'main.js', type: 'text/javascript' },
  { path: '/style.css', name: 'style.css', type: 'text/css' },
  { path: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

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
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'none'",
    ].join('; '),
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
  };
}

/** Reads the viewer's files, and returns what serves them. */
export async function serveViewerFiles(exposure: Exposure): Promise<Service['onRequest']> {
  const files = await Promise.all(
    FILES.map(async (file) => ({ ...file, body: await readFile(new URL(file.name, FOLDER)) })),
  );
  return (request, response) => {
    const file = files.find(({ path }) => path === pathOf(request));
    // The page asks for its script and styles without the token. They are the same for everyone.
    const isAsset = file !== undefined && file.path !== '/';
    const refusal = refusalOf(request, { ...exposure.policy(), ...(isAsset && { token: undefined }) });
    if (refusal) reply(response, refusal);
    else if (!file)
      reply(response, { status: 404, reason: 'The viewer is at /, and its WebSocket at /poses.' });
    else if (request.method !== 'GET' && request.method !== 'HEAD') {
      reply(response.setHeader('allow', 'GET, HEAD'), {
        status: 405,
        reason: 'The viewer can only be read.',
      });
    } else response.writeHead(200, headersFor(file.type, request.headers.host ?? '')).end(file.body);
  };
}
