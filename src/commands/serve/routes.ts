/** The routes that need the token to control. A GET changes nothing. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { POSES_FILE, REPORT_FILES, SEASON_FILES, type DeviceSearch } from '../../format/club-messages.js';
import { InputError } from '../../model/errors.js';
import { pathOf } from '../../net/guarded-server.js';
import { DEVICE_KINDS } from '../../sources/devices.js';
import { findDevices } from '../../sources/live/find-devices.js';
import { configText } from './config-text.js';
import type { Desk } from './desk.js';
import { RequestError, downloadHeaders, queryOf, readJson, sendFile, sendJson } from './http.js';
import { filesIn } from './library.js';

/** Takes the parts of the path that stand at the route's stars. */
type Handler = (
  request: IncomingMessage,
  response: ServerResponse,
  ...parts: string[]
) => void | Promise<void>;

const BLUETOOTH_SCAN_SECONDS = 4;

export function routesOf(desk: Desk): ReadonlyMap<string, Handler> {
  const { library, studio, jobs } = desk;

  /** Answers with the new state, and with whatever the change returns. */
  const change =
    (act: (body: Readonly<Record<string, unknown>>, id: string) => unknown): Handler =>
    async (request, response, id = '') => {
      const body = await readJson(request);
      const result = await desk.inTurn(() => act(body, id));
      sendJson(response, { state: desk.controlState, result });
    };

  /** A page is shown unless `?download` is given. */
  const send = (
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
    saveAs: string,
  ): Promise<void> =>
    sendFile(
      response,
      path,
      saveAs.endsWith('.html') && !queryOf(request).has('download') ? undefined : saveAs,
    );

  function requireListed(name: string, names: readonly string[]): string {
    if (names.includes(name)) return name;
    throw new RequestError(404, 'There is no such file.');
  }

  return new Map<string, Handler>(
    Object.entries({
      'PUT /api/club': change((body) => desk.saveClub(body)),
      'POST /api/take': change((body) => desk.startTake(body)),
      'POST /api/take/mark': change((body) => desk.mark(body)),
      'DELETE /api/take': change(() => studio.stopRecording()),
      'POST /api/jobs': change((body) => desk.startJob(body)),
      'DELETE /api/jobs/*': change((_, id) => jobs.dismiss(id)),
      'PATCH /api/recordings/*': change((body, id) => desk.describe(id, body)),
      'DELETE /api/recordings/*': change((_, id) => desk.delete(id)),
      'POST /api/deleted/*': change((_, id) => library.restore(id)),
      'DELETE /api/deleted/*': change((_, id) => library.erase(id)),
      'POST /api/uploads': change(() => desk.newUpload()),

      async 'PUT /api/uploads/*/*'(request, response, id = '', name = '') {
        await desk.upload(id).receive(name, request);
        sendJson(response, {});
      },
      async 'POST /api/search'(request, response) {
        const scanSeconds = (await readJson(request)).bluetooth === true ? BLUETOOTH_SCAN_SECONDS : 0;
        sendJson(response, {
          kinds: DEVICE_KINDS,
          ...(await findDevices({ scanSeconds })),
        } satisfies DeviceSearch);
      },
      'GET /api/recordings': async (_, response) => sendJson(response, await library.list()),
      'GET /wheeltrack.config.ts': (_, response) =>
        void response.writeHead(200, downloadHeaders('wheeltrack.config.ts')).end(configText(studio.open)),
      'GET /recordings/*/*'(_, response, id = '', name = '') {
        const folder = library.folderOf(id);
        return sendFile(response, join(folder, requireListed(name, filesIn(folder))), name);
      },
      'GET /results/*/*'(request, response, id = '', name = '') {
        library.folderOf(id);
        requireListed(name, [POSES_FILE, ...REPORT_FILES.map((file) => file.name)]);
        return send(request, response, join(library.resultsOf(id), name), `${id}-${name}`);
      },
      'GET /results/*'(request, response, name = '') {
        requireListed(
          name,
          SEASON_FILES.map((file) => file.name),
        );
        return send(request, response, join(library.resultsOf(), name), name);
      },
    } satisfies Record<string, Handler>),
  );
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new InputError('The address is not valid.');
  }
}

/** Hands a request to its route. */
export async function dispatch(
  routes: ReadonlyMap<string, Handler>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const parts = `${request.method ?? ''} ${pathOf(request)}`.split('/');
  for (const [route, handler] of routes) {
    const pattern = route.split('/');
    if (pattern.length === parts.length && pattern.every((part, i) => part === '*' || part === parts[i]))
      return handler(request, response, ...parts.filter((_, i) => pattern[i] === '*').map(decoded));
  }
  throw new RequestError(404, "There is no such page. The club's page is at /.");
}
