import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import { quote } from '../../model/quote.js';
import { toDegrees } from '../../model/units.js';
import { compactLevels, type Level } from '../../sources/logs/log.js';
import { readMotiveFrames } from '../../sources/motive/motive-frames.js';
import { readMotiveHeader, type MotiveObject } from '../../sources/motive/motive-header.js';
import { isLedName, trackReader } from '../../sources/motive/motive.js';
import { checkSpan } from '../../sources/logs/stamps.js';
import { Channels, type Channel } from './channel.js';
import { describeCount, describeRate, type FoundLog, type ReadLog, type ReadOptions } from './logs.js';

/** Metres between two points whose direction is the way of travel, and not noise. */
const STRIDE = 0.25;
/** Strides that must agree, and the share of their length that must lie one way, before a heading is doubted. */
const DOUBT = { strides: 20, share: 0.5 };
/** The body's axis that travel lies along, by the quarter turns to the left from its x axis, for each up axis. */
const FORWARD_AXES = { y: ['x', '-z', '-x', 'z'], z: ['x', 'y', '-x', '-y'] } as const;

function lightsOf(path: string, objects: readonly MotiveObject[], led: string | undefined): MotiveObject[] {
  const isLight = (name: string): boolean =>
    led === undefined ? isLedName(name) : name.toLowerCase().startsWith(led.toLowerCase());
  const lights = objects.filter(({ type, name }) => type === 'marker' && isLight(name));
  if (led === undefined || lights.length > 0) return lights;
  throw new InputError(`No marker's name starts with ${quote(led)}. Export the take with its markers.`, {
    file: path,
  });
}

/** Warns if a body's x axis is not the way that the chair mostly travels, as its headings are then turned. */
function checkForward(path: string, channel: Channel, up: 'y' | 'z', diagnostics: Diagnostics): void {
  let [ahead, left, strides] = [0, 0, 0];
  let from: TrackPoint | undefined;
  for (const point of channel.rows()) {
    if ('kind' in point || point.heading === undefined) continue;
    from ??= point;
    if (Math.hypot(point.x - from.x, point.y - from.y) < STRIDE) continue;
    const angle = Math.atan2(point.y - from.y, point.x - from.x) - point.heading;
    [ahead, left, strides, from] = [ahead + Math.cos(angle), left + Math.sin(angle), strides + 1, point];
  }
  const degrees = Math.round(toDegrees(Math.atan2(left, ahead)));
  const axis = FORWARD_AXES[up].at(Math.round(degrees / 90)) ?? 'x';
  if (strides < DOUBT.strides || Math.hypot(ahead, left) < DOUBT.share * strides || axis === 'x') return;
  const message =
    `${path}: ${quote(channel.athlete)} travels at ${degrees} degrees to its x axis, so its headings are off by ` +
    `that much. Import it with --forward ${axis} (and --replace).`;
  diagnostics.warn({ code: 'turned-body', source: path, athlete: channel.athlete, message });
}

/** Reads a Motive export as truth, and its sync light as a level. */
export function readMotive(
  file: FoundLog,
  { body, forward, led }: ReadOptions,
  diagnostics: Diagnostics,
): ReadLog {
  const { path } = file;
  const header = readMotiveHeader(path);
  const { up, pointsOf } = trackReader(header, { path, body, forward }, diagnostics);
  const lights = lightsOf(path, header.objects, led);
  const channels = new Channels();
  const lit: Level[] = [];
  for (const frames of readMotiveFrames(path, header, diagnostics)) {
    for (const frame of frames) {
      for (const point of pointsOf(frame)) channels.add(point);
      lit.push({ time: frame.time, level: lights.filter((light) => frame.position(light)).length });
    }
  }
  const stamps = lit.map(({ time }) => time).sort((a, b) => a - b);
  checkSpan(path, stamps);
  // Reflections that never go away are counted with the light, and taken off again here.
  const dark = lit.reduce((fewest, { level }) => Math.min(fewest, level), Infinity);
  const levels =
    lights.length > 0
      ? compactLevels(lit.map(({ time, level }) => ({ time, level: Number(level > dark) })))
      : [];

  const findings = [`${describeCount(stamps, 'frames')}${describeRate(stamps)}, in ${header.unit.name}`];
  if (lights.length === 0 && header.objects.some(({ name }) => /^unlabeled/i.test(name))) {
    findings.push('has unlabelled markers: if they are a sync light, add --led Unlabeled');
  }
  if (forward === undefined) for (const channel of channels.all) checkForward(path, channel, up, diagnostics);
  const wallClock = header.startedAt === undefined ? undefined : { text: header.startedAt, time: 0 };
  return { ...file, channels: channels.all, levels, anchors: [], wallClock, findings };
}
