import { from } from 'rxjs';
import { isMisleading, pointErrors } from '../../src/math/track-errors.js';
import { Random } from '../../src/math/random.js';
import { toRadians } from '../../src/model/units.js';
import { trackPoses } from '../../src/pipelines/track-poses.js';
import { matchBatches } from '../../src/sources/simulator/index.js';

/** A whole simulated match in memory. By default it has one athlete, "4". */
export function simulate(options, script) {
  const { setup, batches } = matchBatches({ athletes: 1, ...options }, script);
  const all = [...batches()];
  return { setup, samples: all.flatMap(({ samples }) => samples), truth: all.flatMap(({ truth }) => truth) };
}

/** Tracks samples that are in memory, which takes no turn of the event loop. */
export function track(samples, options) {
  const poses = [];
  let failure;
  from(samples)
    .pipe(trackPoses(options))
    .subscribe({ next: (pose) => poses.push(pose), error: (error) => (failure = error) });
  if (failure) throw failure;
  return poses;
}

/** Anchors on an ellipse around a basketball court. */
export const ring = (count) =>
  Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count + 0.3;
    return { id: `B${i}`, x: 14 + 24 * Math.cos(angle), y: 7.5 + 16 * Math.sin(angle), z: 2.5 };
  });

const athlete = '4';
/** Every trouble begins here, when the tracker has settled and has something to lose. */
const AT = 20;
const during = (seconds) => (sample) => sample.time >= AT && sample.time < AT + seconds;
const without = (test) => (samples) => samples.filter((sample) => !test(sample));
const anywhere = (random) => ({
  x: random.uniform(3, 25),
  y: random.uniform(3, 12),
  heading: random.uniform(-Math.PI, Math.PI),
});
const start = (speed) => (random) => ({
  over: 0,
  script: { starts: [{ athlete, ...anywhere(random), speed }] },
});
const incident = (kind, duration, more) => ({
  over: AT + duration,
  script: { incidents: [{ athlete, time: AT, kind, duration, ...more }] },
});
const dropout = (seconds, test) => ({
  over: AT + seconds,
  edit: without((s) => during(seconds)(s) && test(s)),
});
const someAnchor = (random) => `A${1 + Math.floor(random.uniform(0, 4))}`;

/** Moves an anchor: its ranges change by what the move does to the true distance. */
function knock(random, metres, until = Infinity) {
  const [id, direction] = [someAnchor(random), random.uniform(-Math.PI, Math.PI)];
  const [dx, dy] = [metres * Math.cos(direction), metres * Math.sin(direction)];
  return (samples, { setup, truth }) => {
    const anchor = setup.anchors.find((each) => each.id === id);
    let at = 0;
    return samples.map((sample) => {
      if (sample.anchor !== id || sample.time < AT || sample.time >= until) return sample;
      while (at < truth.length - 1 && truth[at].time < sample.time) at++;
      const [x, y] = [truth[at].x - anchor.x, truth[at].y - anchor.y];
      return { ...sample, range: sample.range + Math.hypot(x - dx, y - dy) - Math.hypot(x, y) };
    });
  };
}

const clip = (sensors, degrees) => (samples) =>
  samples.map((sample) => {
    if (!sensors.includes(sample.sensor) || !during(10)(sample)) return sample;
    return { ...sample, rate: Math.max(-toRadians(degrees), Math.min(toRadians(degrees), sample.rate)) };
  });

/** What can go wrong. `over` is when the data are good again; `script` moves the chair and `edit` spoils the samples. */
export const SCENARIOS = {
  'a start at rest': start(0),
  'a start at speed': start(3),
  'a start in reverse': start(-1.2),
  'a skid of one wheel': () => incident('skid', 0.6, { wheels: 'left' }),
  'a skid of both wheels': () => incident('skid', 0.8, { wheels: 'both' }),
  'a shove': () => incident('shove', 0.4),
  'a fall': (random) => incident('fall', 8, { turn: random.uniform(-3, 3) }),
  'being carried off': (random) => incident('carry', 8, { to: anywhere(random) }),
  'being carried off with spinning wheels': (random) =>
    incident('carry', 8, { to: anywhere(random), wheels: 'spinning' }),
  'being carried off out of radio reach': (random) => ({
    ...incident('carry', 8, { to: anywhere(random) }),
    edit: without((sample) => during(8)(sample) && sample.kind === 'range'),
  }),
  '10 s without UWB': () => dropout(10, ({ kind }) => kind === 'range'),
  '10 s without any data': () => dropout(10, () => true),
  'a dropout of the frame gyro': () => dropout(8, ({ sensor }) => sensor === 'frame'),
  'a dropout of a wheel gyro': () => dropout(8, ({ sensor }) => sensor === 'right'),
  'a dropout of both wheel gyros': () => dropout(8, ({ sensor }) => sensor === 'left' || sensor === 'right'),
  'a dropout of all gyros': () => dropout(8, ({ kind }) => kind === 'gyro'),
  'wheel gyros that clip': () => ({ over: AT + 10, edit: clip(['left', 'right'], 245) }),
  'a frame gyro that clips': () => ({ over: AT + 10, edit: clip(['frame'], 125) }),
  'an anchor that dies': (random) => {
    const id = someAnchor(random);
    return { over: AT, edit: without(({ anchor, time }) => anchor === id && time >= AT) };
  },
  'an anchor that is knocked 2 m and put back': (random) => ({
    over: AT + 8,
    edit: knock(random, 2, AT + 8),
  }),
  'an anchor that is left half a metre out of place': (random) => ({ over: AT, edit: knock(random, 0.5) }),
  'an anchor that suddenly reads a metre or two off': (random) => {
    const [id, by] = [someAnchor(random), random.uniform(1, 2) * (random.chance(0.5) ? 1 : -1)];
    const spoil = (sample) =>
      sample.anchor === id && sample.time >= AT ? { ...sample, range: sample.range + by } : sample;
    return { over: AT, edit: (samples) => samples.map(spoil) };
  },
};

/** The time at which the chair has been in motion for 3 s since `over`, and since any silence of its tag. */
function deadline({ truth, samples }, over) {
  const heard = new Set(
    samples.filter(({ kind }) => kind === 'range').map(({ time }) => Math.ceil(time * 4)),
  );
  let good = 0;
  for (let i = 1; i < truth.length; i++) {
    const [before, now] = [truth[i - 1], truth[i]];
    const dt = now.time - before.time;
    if (now.time <= over || !heard.has(Math.ceil(now.time * 4))) good = 0;
    else if (Math.hypot(now.x - before.x, now.y - before.y) > 0.3 * dt) good += dt;
    if (good >= 3) return now.time;
  }
  return Infinity;
}

/** Metres within which a track has recovered. */
const RECOVERED = 0.3;

/** The longest unbroken run of misleading poses, in seconds. */
export function longestMisleading(errors) {
  let [since, longest] = [undefined, 0];
  for (const error of errors) {
    since = isMisleading(error) ? (since ?? error.time) : undefined;
    longest = Math.max(longest, error.time - (since ?? Infinity));
  }
  return longest;
}

/**
 * Plays a scenario through the causal filter, and judges it from 3 s of motion after the trouble to 10 s later. The game
 * goes on, with radio gaps and skids of its own, so a tenth of that time may be worse.
 */
export function recovery(name, seed) {
  const { over, script, edit = (samples) => samples } = SCENARIOS[name](new Random(seed, 99));
  const match = simulate({ seed, seconds: over + 30 }, script);
  const due = deadline(match, over);
  const truth = match.truth.filter(({ time }) => time >= due && time <= due + 10);
  const samples = edit(match.samples, match).filter(({ time }) => time <= due + 10.2);
  const poses = track(samples, { setup: match.setup, lag: 0 });
  const errors = pointErrors({ poses, truth }).map(({ distance }) => distance);
  const share = errors.filter((error) => error >= RECOVERED).length / truth.length;
  const isCovered = truth.length > 100 && errors.length === truth.length;
  // Wheels alone cannot tell that a chair is being carried, and the status says that nothing else is there.
  const located = pointErrors({ poses, truth: match.truth }).map((error) =>
    error.pose.status === 'wheels' ? { ...error, distance: 0 } : error,
  );
  return {
    seed,
    recovered: isCovered && errors[0] < RECOVERED && share < 0.1,
    first: errors[0],
    share,
    misleading: longestMisleading(located),
  };
}
