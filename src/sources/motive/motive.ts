import type { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import { quote, quoteList } from '../../model/quote.js';
import type { Point } from '../../model/setup.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import type { GyroAxis } from '../live/options.js';
import { axisVector } from '../logs/axis-name.js';
import { logSource } from '../logs/log-source.js';
import { UNNAMED, type Log } from '../logs/log.js';
import { checkForward, findUp, onFloor, type Up } from '../logs/poses.js';
import { ImportQuestions } from '../logs/questions.js';
import { readHead } from '../logs/read-json-log.js';
import { mapped } from '../logs/sequences.js';
import { checkSpan } from '../logs/stamps.js';
import { readCaptureFrames, type CaptureFrame } from './capture-frames.js';
import {
  captureFormat,
  readCaptureHeader,
  type CaptureHeader,
  type CaptureObject,
} from './capture-header.js';

/** A marker that comes back under another id is within these metres, and metres a second, of where it was lost. */
const REACH = { metres: 0.3, speed: 10 };
/** Unlabelled markers are one marker's fragments if two are seen in at most this share of the frames with any. */
const MAX_TOGETHER = 0.1;

/** Options of `motiveSource`. */
export interface MotiveSourceOptions {
  /** A CSV export of OptiTrack Motive, in format 1.21 to 1.25, or of Vicon Nexus or Tracker. */
  readonly path: string;
  /** The name of a rigid body or marker. Default: every rigid body or, without any, the one marker. */
  readonly body?: string | undefined;
  /** The athlete that the one body stands for. Default: each body's name. */
  readonly athlete?: string | undefined;
  /** The body's own axis that points the way the chair faces. Default `x`. */
  readonly forward?: GyroAxis | undefined;
}

/** How to import an export. */
export interface CaptureOptions extends Pick<MotiveSourceOptions, 'body' | 'forward'> {
  /** The start of the names of the markers that are the sync light. */
  readonly led?: string | undefined;
}

/** One body, or the fragments of one marker. */
type Body = readonly [CaptureObject, ...CaptureObject[]];

/** Whether a file is a CSV export of Motive or Vicon. */
export const isMotiveFile = (path: string): boolean => captureFormat(readHead(path)) !== undefined;

const isLedName = (name: string): boolean => /(?<![a-z])(led|sync)(?![a-z])/i.test(name);
const isUnlabelled = ({ name }: CaptureObject): boolean => /^unlabell?ed|(^|:)\*\d+$/i.test(name);

function areFragments(path: string, header: CaptureHeader, markers: readonly CaptureObject[]): boolean {
  let [seen, together] = [0, 0];
  for (const frame of readCaptureFrames(path, header, new Diagnostics())) {
    const count = markers.filter((marker) => frame.position(marker)).length;
    [seen, together] = [seen + Number(count > 0), together + Number(count > 1)];
  }
  return together <= MAX_TOGETHER * seen;
}

/** The bodies to read: the named one, or else those that can only be chairs. */
function chooseBodies(header: CaptureHeader, { path, body, athlete }: MotiveSourceOptions): Body[] {
  const ofType = (type: string): CaptureObject[] => header.objects.filter((object) => object.type === type);
  const [bodies, markers] = [ofType('rigidbody'), ofType('marker')];
  const [labelled, loose] = [
    markers.filter((marker) => !isUnlabelled(marker) && !isLedName(marker.name)),
    markers.filter(isUnlabelled),
  ];
  const ranked = [...new Set([...bodies, ...labelled, ...markers, ...header.objects])];
  const wanted = body ?? athlete;
  const spellings = [
    (name: string) => name,
    (name: string) => name.toLowerCase(),
    (name: string) => name.toLowerCase().replace(/.*:/, ''),
  ];
  const [named] = spellings.flatMap((spell, i) => {
    const matches = ranked.filter(
      ({ name }) => wanted !== undefined && spell(name) === (i > 0 ? wanted.toLowerCase() : wanted),
    );
    return i < 2 || matches.length === 1 ? matches : [];
  });
  if (named) return [[named]];
  const usual = [bodies, labelled, markers].find((group) => group.length > 0) ?? [];
  if (body === undefined && (usual.length === 1 || (usual === bodies && athlete === undefined)))
    return usual.map((each) => [each]);
  const [one, ...others] = loose;
  const isLoose =
    body === undefined ? usual === markers && areFragments(path, header, loose) : /^unlabell?ed$/i.test(body);
  if (one && isLoose) return [[one, ...others]];
  const names = [...new Set((body === undefined ? usual : ranked).map(({ name }) => name))];
  const seen =
    body === undefined
      ? 'It has several bodies or markers'
      : `It has no body or marker ${quote(body)}. It has`;
  throw new ImportQuestions(`${path}: ${seen}: ${quoteList(names)}. Say which is the chair, with --body.`, [
    {
      file: path,
      seen: 'It does not say which body or marker is the chair.',
      option: '--body',
      choices: names,
    },
  ]);
}

/** Finds the up axis, and makes the function that gives a frame's tracked bodies as points on the floor. */
function trackReader(
  log: Log,
  header: CaptureHeader,
  options: MotiveSourceOptions,
): { up: Up; pointsOf: (frame: CaptureFrame) => TrackPoint[] } {
  const bodies = chooseBodies(header, options);
  const places = mapped(readCaptureFrames(log.path, header, new Diagnostics()), (frame) =>
    bodies.flat().map((body) => frame.position(body)),
  );
  const up = header.rate ? 'z' : findUp(log, places, 'y');
  const ahead = axisVector(options.forward ?? 'x');
  let last: TrackPoint | undefined;
  const jump = ({ x, y }: Point): number => (last ? Math.hypot(x - last.x, y - last.y) : 0);
  const pointsOf = (frame: CaptureFrame): TrackPoint[] =>
    bodies.flatMap((parts) => {
      const points = parts.flatMap((part) => {
        const position = frame.position(part);
        const athlete = options.athlete ?? parts[0].name;
        return position
          ? { time: frame.time, athlete, ...onFloor(up, position, frame.rotated(part, ahead)) }
          : [];
      });
      if (parts.length === 1) return points;
      const reach = REACH.metres + REACH.speed * (frame.time - (last?.time ?? frame.time));
      const nearest = points
        .filter((point) => jump(point) <= reach)
        .sort((a, b) => jump(a) - jump(b))
        .slice(0, 1);
      last = nearest[0] ?? last;
      return nearest;
    });
  if ((bodies[0]?.length ?? 0) > 1)
    log.findings.push(`its ${bodies[0]?.length ?? 0} unlabelled markers are taken as one`);
  return { up, pointsOf };
}

/** Reads an export as truth, and its sync light as a level. */
export function readCapture(log: Log, { body, forward, led }: CaptureOptions): void {
  const { path } = log;
  const header = readCaptureHeader(path);
  const { up, pointsOf } = trackReader(log, header, { path, body, forward });
  const isLight = (name: string): boolean =>
    led === undefined ? isLedName(name) : name.toLowerCase().startsWith(led.toLowerCase());
  const lights = header.objects.filter(({ type, name }) => type === 'marker' && isLight(name));
  if (led !== undefined && lights.length === 0)
    throw new InputError(`No marker's name starts with ${quote(led)}. Export the take with its markers.`, {
      file: path,
    });
  let dark = Infinity;
  for (const frame of readCaptureFrames(path, header, log.diagnostics)) {
    for (const { athlete, x, y, heading = NaN } of pointsOf(frame))
      log.channel('truth', athlete).add(frame.time, [x, y, heading]);
    const lit = lights.filter((light) => frame.position(light)).length;
    if (lights.length > 0) log.channel('sync', UNNAMED).add(frame.time, [lit]);
    dark = Math.min(dark, lit);
  }
  log.update((channel) => {
    checkSpan(path, channel);
    if (forward === undefined && channel.stream === 'truth') checkForward(log, channel, up);
    if (channel.stream === 'truth') return channel;
    // Reflections that never go away are counted with the light, and taken off again here.
    return channel.map(({ values }) => ({ values: [Number(values[0] !== dark)] }));
  });
  if (lights.length === 0 && log.findings.length === 0 && header.objects.some(isUnlabelled))
    log.findings.push('has unlabelled markers: if they are a sync light, add --led Unlabeled');
  log.wallClock = { texts: header.startedAt, time: 0 };
}

/**
 * The track of each rigid body, or of one marker, in an export of Motive or Vicon: in metres, with z up (so Motive's
 * -Z is y), and in seconds since the take began. A frame in which a body was not tracked gives no point, and a
 * marker has no heading. It completes at the end of the file.
 *
 * @example
 * motiveSource({ path: 'take.csv', body: 'Chair', athlete: '4' });
 */
export function motiveSource(options: MotiveSourceOptions): Observable<TrackPoint> {
  return logSource(options.path, function* (log) {
    const header = readCaptureHeader(log.path);
    const { pointsOf } = trackReader(log, header, options);
    for (const frame of readCaptureFrames(log.path, header, log.diagnostics)) yield* pointsOf(frame);
  });
}
