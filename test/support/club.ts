import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { onTestFinished, vi } from 'vitest';
import { serveClub } from '../../src/commands/serve/index.js';
import { USUAL_KIT, withSimulatedSquad } from '../../src/format/club-edits.js';
import { EMPTY_CLUB } from '../../src/format/club.js';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { writeRecording } from '../../src/sinks/write-recording.js';
import { tempFolder } from './files.js';
import { eventually } from './live.js';

/** Athletes 4 and 5, simulated. */
export const SMALL_CLUB = withSimulatedSquad({
  ...EMPTY_CLUB,
  athletes: ['4', '5'].map((id) => ({ id, ...USUAL_KIT })),
});

/** Saves `{ setup, samples }` as a recording. */
export const saveMatch = (folder, { setup, samples }) =>
  runPipeline(() => ({ source: from(samples), sinks: [writeRecording({ folder, setup })] }));

/** Talks to a club's server as its page does. */
export function clientOf(url) {
  async function send(method, path, body?, headers?) {
    const address = new URL(path, url);
    address.search ||= new URL(url).search;
    const raw = typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(address, { method, headers, body: raw ? body : JSON.stringify(body) });
    const text = await response.text();
    const isJson = response.headers.get('content-type') === 'application/json';
    return {
      status: response.status,
      headers: response.headers,
      text,
      ...(isJson && { json: JSON.parse(text) }),
    };
  }
  const state = async () => (await send('GET', '/api/state')).json;
  return {
    url,
    send,
    state,
    list: async () => (await send('GET', '/api/recordings')).json,
    async save(edit) {
      const { club, revision } = await state();
      return send('PUT', '/api/club', { club: edit(club), revision });
    },
    /** Runs a job to its end. */
    async job(request) {
      const id = [request.kind, request.recording].filter(Boolean).join(':');
      const started = await send('POST', '/api/jobs', request);
      if (started.status !== 200) throw new Error(started.text);
      await eventually(async () => (await state()).jobs[id].stage).toMatch(/done|failed/);
      return (await state()).jobs[id];
    },
  };
}

/** Serves a new club in this process until the test ends. `files` are put in its folder first. */
export async function startClub(files = {}, options = {}) {
  const outside = tempFolder(
    Object.fromEntries(Object.entries(files).map(([name, file]) => [`club/${name}`, file])),
  );
  // The search for Bluetooth devices must not reach this machine's own bus.
  vi.stubEnv('DBUS_SYSTEM_BUS_ADDRESS', `unix:path=${join(outside, 'no-bus')}`);
  const [folder, stopping] = [join(outside, 'club'), new AbortController()];
  let served;
  const announced = await new Promise((announce, reject) => {
    served = serveClub({
      folder,
      port: 0,
      announce,
      diagnostics: new Diagnostics(),
      signal: stopping.signal,
      ...options,
    });
    served.catch(reject);
  });
  const stop = () => (stopping.abort(), served);
  onTestFinished(stop);
  const [url, watchUrl] = announced.match(/http:\S+/g);
  const read = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));
  return { ...clientOf(url), watchUrl, folder, outside, stop, read };
}
