import type { MonoTypeOperatorFunction } from 'rxjs';
import { ClipDetector } from '../math/odometry/clip-detector.js';
import type { Diagnostics } from '../runtime/diagnostics.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { isPossibleRange } from '../model/limits.js';
import { impossibleValue } from '../model/sample-kinds.js';
import { nameOf } from '../format/names.js';
import type { Measurement } from '../model/measurement.js';
import type { GyroSample, GyroSensor, ImuSample, Sample } from '../model/samples.js';
import type { Athlete, Setup } from '../model/setup.js';
import { clamp, toDegrees } from '../model/units.js';
import { stateful } from './stateful.js';

/** Options of `watchHealth`. */
export interface WatchHealthOptions {
  /** The anchors and athletes that ought to be heard. */
  readonly setup: Setup;
}

/** Seconds between checks. A hole in all the data counts as no longer than this, since it blames no one device. */
const CHECK_EVERY = 1;
/** A device is silent after this many seconds or, if it is a slow one, this many of its usual intervals. */
const SILENCE = { seconds: 3, intervals: 8 };
/** The share of the newest interval in the usual one. */
const NEWEST_WEIGHT = 0.05;
/** Seconds that clipping stays on show, so that it does not blink with each push. */
const CLIPPING_LASTS = 15;

const GYRO_NAMES = { frame: 'frame gyro', left: 'left wheel gyro', right: 'right wheel gyro' };

/** Knows when a device was last heard, and how often it usually is. */
class Heartbeat {
  /** Seconds in which it was heard. One of a group is timed by the group's, so as not to be blamed for all. */
  uptime = 0;
  #last: number | undefined;
  #interval = 0;

  get wasHeard(): boolean {
    return this.#last !== undefined;
  }

  beat(now: number): void {
    const since = now - (this.#last ?? now);
    this.uptime += Math.min(since, CHECK_EVERY);
    this.#interval += (since - this.#interval) * NEWEST_WEIGHT;
    this.#last = now;
  }

  isSilent(now: number): boolean {
    return now - (this.#last ?? 0) > Math.max(SILENCE.seconds, SILENCE.intervals * this.#interval);
  }
}

class Gyro extends Heartbeat {
  /** For each axis of an IMU, and for a gyro stream. */
  readonly #axes = {
    x: new ClipDetector(),
    y: new ClipDetector(),
    z: new ClipDetector(),
    only: new ClipDetector(),
  };
  #clippedAt = -Infinity;
  /** The size, in rad/s, of the latest clipped sample. */
  limit = 0;

  /** Tells whether this sample starts a spell of clipping. */
  read(sample: GyroSample | ImuSample, now: number): boolean {
    const wasClipping = this.isClipping(now);
    this.beat(now);
    if (sample.kind === 'gyro') {
      this.#readAxis(this.#axes.only, sample.rate, now);
    } else {
      this.#readAxis(this.#axes.x, sample.gx, now);
      this.#readAxis(this.#axes.y, sample.gy, now);
      this.#readAxis(this.#axes.z, sample.gz, now);
    }
    return !wasClipping && this.isClipping(now);
  }

  #readAxis(detector: ClipDetector, rate: number, now: number): void {
    if (detector.clips(rate)) [this.#clippedAt, this.limit] = [now, Math.min(detector.limit, Math.abs(rate))];
  }

  isClipping(now: number): boolean {
    return now - this.#clippedAt < CLIPPING_LASTS;
  }
}

interface Devices {
  readonly athlete: Athlete;
  readonly tag: Heartbeat;
  readonly gyros: Map<GyroSensor, Gyro>;
  /** Hears any gyro or IMU, and ready-made odometry. */
  readonly wheels: Heartbeat;
  /** Whether the setup implies a tag. */
  readonly isTagged: boolean;
}

function report(diagnostics: Diagnostics, holds: boolean, trouble: Diagnostic): void {
  if (holds) diagnostics.raise(trouble);
  else diagnostics.clear(trouble);
}

function checkAthlete(devices: Devices, now: number, diagnostics: Diagnostics): void {
  const { athlete, tag, gyros, wheels } = devices;
  const hasTag = devices.isTagged || tag.wasHeard;
  const hasWheels = athlete.chair !== undefined || wheels.wasHeard || !hasTag;
  const name = nameOf(athlete);
  report(diagnostics, hasTag && tag.isSilent(now), {
    code: 'tag-silent',
    athlete: athlete.id,
    message: `The tag of ${name} is silent. Check that it is on, charged and within reach of the anchors.`,
  });
  report(diagnostics, hasWheels && wheels.isSilent(now), {
    code: 'wheels-silent',
    athlete: athlete.id,
    message: `No wheel data are coming from ${name}. Check that the gyros are on and connected.`,
  });
  for (const [sensor, gyro] of gyros) {
    const which = `The ${GYRO_NAMES[sensor]} of ${name}`;
    report(diagnostics, gyro.isSilent(wheels.uptime), {
      code: 'gyro-silent',
      athlete: athlete.id,
      sensor,
      message: `${which} is silent. Check its battery and connection.`,
    });
    report(diagnostics, gyro.isClipping(wheels.uptime), {
      code: 'gyro-clipped',
      athlete: athlete.id,
      sensor,
      message: `${which} clips at ${Math.round(toDegrees(gyro.limit))} deg/s. Set it to a wider range.`,
    });
  }
}

/**
 * Passes every sample on at once, and raises a trouble in the run's diagnostics while an anchor, tag or gyro is
 * silent or a gyro clips. It checks once per second of data time, so a replay finds what the live run found.
 * Troubles that stand at completion stay raised. `trackLive` has it built in.
 *
 * A tag that was never heard is missed only if there are anchors. Where some athletes have a `tag` in the setup,
 * the others are taken to have none.
 *
 * @example
 * samples.pipe(watchHealth({ setup }), perAthlete(...));
 */
export function watchHealth<T extends Sample | Measurement = Sample>({
  setup,
}: WatchHealthOptions): MonoTypeOperatorFunction<T> {
  const namesTags = setup.athletes.some(({ tag }) => tag);
  const isTagged = ({ tag }: Athlete): boolean =>
    setup.anchors.length > 0 && (tag !== undefined || !namesTags);

  return stateful<T, T>((emit, { diagnostics }) => {
    const anchors = new Map(setup.anchors.map(({ id }) => [id, new Heartbeat()]));
    const athletes = new Map<string, Devices>(
      setup.athletes.map((athlete) => [
        athlete.id,
        {
          athlete,
          tag: new Heartbeat(),
          gyros: new Map(),
          wheels: new Heartbeat(),
          isTagged: isTagged(athlete),
        },
      ]),
    );
    const ranging = new Heartbeat();
    let [now, checkedAt, latest] = [0, 0, NaN];

    function hear(sample: Sample | Measurement): void {
      const devices = sample.kind === 'sync' ? undefined : athletes.get(sample.athlete);
      if (!devices) return;
      // A user's own measurements stand in for the tag, as TDoA does.
      if (sample.kind === 'position' || sample.kind === 'measurement') devices.tag.beat(now);
      else if (sample.kind === 'range') {
        const anchor = anchors.get(sample.anchor);
        if (!anchor || !isPossibleRange(sample.range)) return;
        devices.tag.beat(now);
        ranging.beat(now);
        anchor.beat(ranging.uptime);
      } else {
        devices.wheels.beat(now);
        if (!('sensor' in sample) || impossibleValue(sample)) return;
        if (!devices.gyros.has(sample.sensor)) devices.gyros.set(sample.sensor, new Gyro());
        const startsClipping = devices.gyros.get(sample.sensor)?.read(sample, devices.wheels.uptime);
        // At once, so that the warning of `wheelOdometry`, which has the same code, counts as a repeat.
        if (startsClipping) checkAthlete(devices, now, diagnostics);
      }
    }

    function check(): void {
      checkedAt = now;
      for (const [id, anchor] of anchors) {
        report(diagnostics, anchor.isSilent(ranging.uptime), {
          code: 'anchor-silent',
          anchor: id,
          message: `Anchor ${id} is silent: no tag hears it. Check its power.`,
        });
      }
      for (const devices of athletes.values()) checkAthlete(devices, now, diagnostics);
    }

    return {
      next(sample) {
        now += clamp(sample.time - latest, -CHECK_EVERY, CHECK_EVERY) || 0;
        latest = sample.time;
        hear(sample);
        if (now - checkedAt >= CHECK_EVERY) check();
        emit(sample);
      },
    };
  });
}
