import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Club, ClubDevice } from '../../format/club.js';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { RECORDING_FILE, toAthleteRecord } from '../../model/recording-file.js';
import type { Setup } from '../../model/setup.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { writing } from '../../sinks/output/write-error.js';
import { parseJsonText } from '../../sources/recording/json-text.js';
import { parseRecordingJson } from '../../sources/recording/parse-recording-json.js';
import { readText } from '../../sources/table/index.js';
import { RequestError, isObject } from './http.js';

const CLUB_FILE = 'club.json';

/** Each costs a connection. A squad of twenty with three sensors each has 60. */
const MAX_DEVICES = 200;

/** A club, as its file spells it and as the pipelines take it. */
export interface OpenClub {
  readonly club: Club;
  /** The whole squad, and the anchors that have a place. */
  readonly setup: Setup;
  readonly revision: string;
}

const isTableOf = (table: unknown, fits: (value: unknown) => boolean): boolean =>
  table === undefined || (isObject(table) && Object.values(table).every(fits));

const isRadio = (id: unknown): boolean => typeof id === 'string' || typeof id === 'number';

const isSeat = (seat: unknown): boolean =>
  isObject(seat) &&
  [seat.athlete, seat.sensor].every((part) => part === undefined || typeof part === 'string');

const isAnchor = (anchor: unknown): boolean =>
  isObject(anchor) && typeof anchor.id === 'string' && [anchor.x, anchor.y, anchor.z].every(Number.isFinite);

/** Only the shape is checked here. A device that is half filled in is saved, and says what it lacks. */
function isDevice(device: unknown): device is ClubDevice {
  if (!isObject(device) || typeof device.id !== 'string' || typeof device.source !== 'string') return false;
  const { tags, anchors, gyros, hall = [] } = device;
  const hasTables = isTableOf(tags, isRadio) && isTableOf(anchors, isRadio) && isTableOf(gyros, isSeat);
  return isSeat(device) && hasTables && Array.isArray(hall) && hall.every(isAnchor);
}

function devicesOf(list: unknown, file: string): ClubDevice[] {
  if (!Array.isArray(list) || list.length > MAX_DEVICES)
    throw new InputError(`devices must be a list of at most ${MAX_DEVICES}.`, { file });
  const ids = new Set<string>();
  return list.map((device: unknown, i) => {
    if (!isDevice(device))
      throw new InputError(`devices[${i}] must have an id, a source and that source's options.`, { file });
    if (ids.has(device.id)) throw new InputError(`Two devices have the id ${quote(device.id)}.`, { file });
    ids.add(device.id);
    return device;
  });
}

/** Checks the text of a club's file. Its version, venue and athletes follow the rules of `recording.json`. */
export function parseClub(text: string, file: string): OpenClub {
  const {
    setup,
    unplacedAnchors = [],
    corrections = [],
  } = parseRecordingJson(text, { file, warn: () => undefined });
  const { devices = [], resting = [] } = parseJsonText(text, file) as Record<string, unknown>;
  if (!Array.isArray(resting)) throw new InputError("resting must be a list of athletes' ids.", { file });
  const { name, court, anchors, athletes } = setup;
  const club: Club = {
    version: 1,
    name,
    court,
    anchors: [...anchors, ...unplacedAnchors].sort((a, b) =>
      a.id.localeCompare(b.id, 'en', { numeric: true }),
    ),
    athletes: athletes.map(toAthleteRecord),
    resting: athletes.map(({ id }) => id).filter((id) => resting.map(String).includes(id)),
    devices: devicesOf(devices, file),
    corrections,
  };
  const revision = createHash('sha256').update(text).digest('hex').slice(0, 16);
  return { club, setup: { name, court, anchors, athletes }, revision };
}

const textOf = (club: Club): string => `${JSON.stringify(club, null, 2)}\n`;

/** Opens the club in a folder. If there is none, it makes the folder and saves `first` in it. */
export async function openClub(folder: string, first: Club): Promise<OpenClub> {
  if (folder.trim() === '') throw new InputError('The name of the folder is empty. Give it one.');
  if (existsSync(join(folder, RECORDING_FILE))) {
    const cure = 'Give the folder that holds it, or watch it with `wheeltrack replay`.';
    throw new InputError(`This is one recording, and a club is a folder of recordings. ${cure}`, {
      file: folder,
    });
  }
  const path = join(folder, CLUB_FILE);
  if (!existsSync(path)) {
    if (existsSync(folder) && !existsSync(`${folder}/.`))
      throw new InputError('This is a file, and a club is a folder. Choose another name.', { file: folder });
    writing(folder, () => mkdirSync(folder, { recursive: true }));
    await writeOutput({ path, text: textOf(first) });
  }
  return parseClub(readText(path), path);
}

/** Replaces the club's file in one step, unless it has changed since `revision` was read. */
export async function saveClub(folder: string, wanted: unknown, revision: unknown): Promise<OpenClub> {
  const text = textOf(parseClub(JSON.stringify(wanted ?? null), CLUB_FILE).club);
  const path = join(folder, CLUB_FILE);
  if (existsSync(path) && parseClub(readText(path), path).revision !== revision)
    throw new RequestError(409, 'The set-up was changed somewhere else. Look at it, and try again.');
  await writeOutput({ path, text });
  return parseClub(text, path);
}
