/** `wheeltrack serve`: a club's set-up, live court and recordings in the browser. */
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import type { WebSocket } from 'ws';
import { withSimulatedSquad } from '../../format/club-edits.js';
import { EMPTY_CLUB } from '../../format/club.js';
import { InputError, messageOf } from '../../model/errors.js';
import { refusalOf } from '../../net/access.js';
import { pathOf, reply, startGuardedServer } from '../../net/guarded-server.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { VIEWER_ASSETS, readPageFiles, sendPageFile } from '../../sinks/live/viewer-files.js';
import { VIEWER_PORT, announcementOf } from '../../sinks/live/viewer-server.js';
import { openClub } from './club-file.js';
import { Desk } from './desk.js';
import { Gate, type GateOptions } from './gate.js';
import { RequestError, queryOf, sendJson } from './http.js';
import { Library } from './library.js';
import { dispatch, routesOf } from './routes.js';
import { Studio } from './studio.js';

/** Options of `serveClub`. */
export interface ServeOptions extends GateOptions {
  /** Made if it is missing. */
  readonly folder: string;
  /** 0 takes any free port. Default: 8080 or, if that is busy, a free one. */
  readonly port?: number | undefined;
  /** Whether a new club starts with the simulated squad. Default false. */
  readonly demo?: boolean | undefined;
  /** Gets the page's addresses, once it can be opened. */
  readonly announce: (text: string) => void;
  readonly diagnostics: Diagnostics;
  /** Aborting it finishes the recording, if there is one, and stops the server. */
  readonly signal: AbortSignal;
}

const FILES = {
  '/': 'club/index.html',
  '/club.js': 'club/main.js',
  '/club.css': 'club/style.css',
  '/court': 'index.html',
  ...VIEWER_ASSETS,
};

const ONLY_WATCH = 'This link can only watch the live court. Ask for the link that controls.';

function fail(response: ServerResponse, error: unknown): void {
  const status = error instanceof RequestError ? error.status : error instanceof InputError ? 400 : 500;
  if (response.headersSent) response.destroy();
  // The rest of the request's body is not read.
  else reply(response.setHeader('connection', 'close'), { status, reason: messageOf(error) });
}

/** Serves a club's folder until the signal is aborted. */
export async function serveClub(options: ServeOptions): Promise<void> {
  const { port, diagnostics, signal } = options;
  const gate = new Gate(options);
  const first = options.demo ? withSimulatedSquad({ ...EMPTY_CLUB, name: 'Demo club' }) : EMPTY_CLUB;
  const open = await openClub(options.folder, first);
  const [library, studio] = [new Library(resolve(options.folder)), new Studio(open)];
  const desk = new Desk(library, studio);
  const [files, routes] = [await readPageFiles(FILES), routesOf(desk)];

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const file = files.get(pathOf(request));
    const refusal = file?.isAsset
      ? refusalOf(request, { ...gate.control.policy(), token: undefined })
      : gate.refusalOf(request);
    const mayControl = gate.mayControl(request);
    if (refusal) reply(response, refusal);
    else if (file) sendPageFile(request, response, file);
    else if (pathOf(request) === '/api/state')
      sendJson(response, mayControl ? desk.controlState : desk.watchState);
    else if (mayControl) await dispatch(routes, request, response);
    else reply(response, { status: 403, reason: ONLY_WATCH });
  }

  function admit(socket: WebSocket, request: IncomingMessage): void {
    const recording = queryOf(request).get('recording');
    function folderOf(): string {
      if (!gate.mayControl(request)) throw new InputError(ONLY_WATCH);
      return desk.finished(recording);
    }
    if (recording === null) studio.audience.join(socket);
    else desk.jobs.replay(socket, folderOf);
  }

  const server = await startGuardedServer({
    exposure: gate.control,
    refusalOf: (request) => gate.refusalOf(request),
    port,
    usualPort: VIEWER_PORT,
    diagnostics,
    path: '/poses',
    onRequest: (request, response) =>
      void answer(request, response).catch((error: unknown) => fail(response, error)),
    onClient: admit,
  });
  try {
    await desk.inTurn(() => library.recover(diagnostics).then(() => studio.use(open)));
    desk.watchUrl = gate.watch?.urls('http', server.port)[0];
    const club = await announcementOf(gate.control, server.port, {
      title: 'Club',
      allows: 'record and delete',
    });
    options.announce(desk.watchUrl === undefined ? club : `${club}\nOnly to watch: ${desk.watchUrl}`);
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await desk.inTurn(async () => {
      desk.jobs.close();
      await Promise.all([server.close(), studio.close()]);
      library.clearWork();
    });
  }
}
