/** Plays a match into arrays, and works back from its samples with the textbook formulas. */
import { toRadians, wrapAngle } from '../../../src/model/units.js';
import { matchBatches } from '../../../src/sources/simulator/index.js';

export function play(options, script?) {
  const { setup, batches } = matchBatches(options, script);
  const all = [...batches()];
  const truth = all.flatMap((batch) => batch.truth);
  const trackOf = (id) => truth.filter(({ athlete }) => athlete === id);
  return { setup, samples: all.flatMap((batch) => batch.samples), truth, trackOf };
}

/** The largest size among many values. */
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Speed along and across the heading, and yaw rate, over each step of a track. */
export function motionOf(track) {
  return track.slice(1).map((to, i) => {
    const from = track[i];
    const turn = wrapAngle(to.heading - from.heading);
    const [cos, sin] = [Math.cos(from.heading + turn / 2), Math.sin(from.heading + turn / 2)];
    const [dx, dy] = [20 * (to.x - from.x), 20 * (to.y - from.y)];
    return { time: from.time, speed: dx * cos + dy * sin, sideways: dy * cos - dx * sin, yawRate: 20 * turn };
  });
}

/** What the three gyros say, with the chair's stated dimensions. */
export function odometryOf({ setup, samples }, id) {
  const { wheelRadius, trackWidth, camberDeg } = setup.athletes.find((athlete) => athlete.id === id).chair;
  const hubSpacing = trackWidth - 2 * wheelRadius * Math.sin(toRadians(camberDeg));
  const [frame, left, right] = ['frame', 'left', 'right'].map((name) =>
    samples.filter(({ athlete, sensor }) => athlete === id && sensor === name),
  );
  return frame.slice(0, -1).map(({ time, rate }, i) => {
    const [leftRim, rightRim] = [wheelRadius * left[i].rate, wheelRadius * right[i].rate];
    const disagreement = rightRim - leftRim - rate * hubSpacing;
    return { time, yawRate: rate, speed: (leftRim + rightRim) / 2, leftRim, rightRim, disagreement };
  });
}

/** Each range's error against the truth, and its anchor's bearing from the chair. */
export function rangeErrors({ setup, samples, trackOf }, id) {
  const { tag } = setup.athletes.find((athlete) => athlete.id === id);
  const track = trackOf(id);
  return samples
    .filter(({ kind, athlete, time }) => kind === 'range' && athlete === id && time < track.at(-1).time)
    .map((sample) => {
      const index = Math.floor(sample.time * 20);
      const [from, to, share] = [track[index], track[index + 1], sample.time * 20 - index];
      const heading = from.heading + share * wrapAngle(to.heading - from.heading);
      const anchor = setup.anchors.find((each) => each.id === sample.anchor);
      const dx = anchor.x - (from.x + share * (to.x - from.x) + tag.x * Math.cos(heading));
      const dy = anchor.y - (from.y + share * (to.y - from.y) + tag.x * Math.sin(heading));
      const error = sample.range - Math.hypot(dx, dy, anchor.z - tag.z);
      return { ...sample, error, bearing: wrapAngle(Math.atan2(dy, dx) - heading) };
    });
}
