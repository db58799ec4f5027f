/** The report's figures, worked out from a true track in the plainest way, with none of the product's code. */

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The stretches that begin at `from` and last while the value is at least `until`, as lists of values. */
function stretches(values, from, until) {
  const found = [];
  let open;
  for (const value of values) {
    if (open && value >= until) open.push(value);
    else if (value >= from) found.push((open = [value]));
    else open = undefined;
  }
  return found;
}

/** `track` is one athlete's points at a steady rate, on a court of 28 by 15 m. */
export function trueFigures(track) {
  const step = (track.at(-1).time - track[0].time) / (track.length - 1);
  const perSecond = Math.round(1 / step);
  const legs = track.slice(1).map(({ x, y, heading }, i) => ({
    metres: Math.hypot(x - track[i].x, y - track[i].y),
    degrees: (Math.asin(Math.sin(heading - track[i].heading)) * 180) / Math.PI,
    onCourt: x >= 0 && x <= 28 && y >= 0 && y <= 15,
  }));
  const metresOf = (some) => sum(some.map(({ metres }) => metres));
  const speeds = legs.map(({ metres }) => metres / step);
  const played = legs.filter(({ onCourt }) => onCourt);
  const slopes = speeds.slice(perSecond).map((_, i) => {
    const offsets = Array.from({ length: perSecond + 1 }, (_item, j) => j * step - 0.5);
    return sum(offsets.map((t, j) => t * speeds[i + j])) / sum(offsets.map((t) => t * t));
  });
  const turns = [1, -1]
    .flatMap((side) =>
      stretches(
        legs.map(({ degrees }) => (side * degrees) / step),
        20,
        10,
      ),
    )
    .filter((rates) => sum(rates) * step >= 45);
  return {
    distance_m: metresOf(legs),
    max_speed_m_s: Math.max(...speeds),
    on_court_s: played.length * step,
    on_court_m_per_min: (60 * metresOf(played)) / (played.length * step),
    peak_1_min_m_per_min: Math.max(...legs.map((_, i) => metresOf(legs.slice(i, i + 60 * perSecond)))),
    sprints: stretches(speeds, 3, 2.7).filter(({ length }) => length >= perSecond).length,
    accelerations: stretches(slopes, 1, 0.25).length,
    decelerations: stretches(
      slopes.map((slope) => -slope),
      1,
      0.25,
    ).length,
    hard_turns: turns.filter((rates) => Math.max(...rates) >= 150).length,
  };
}

/** How far each figure may be from the truth, as a share of it or in its own unit, whichever is more. */
const BOUNDS = {
  distance_m: [0.01, 0],
  max_speed_m_s: [0.04, 0],
  on_court_s: [0, 5],
  on_court_m_per_min: [0.05, 0],
  peak_1_min_m_per_min: [0.02, 0],
  sprints: [0, 1],
  accelerations: [0.15, 3],
  decelerations: [0.15, 3],
  hard_turns: [0.15, 2],
};

/** The figures of the athletes in a report's JSON that are too far from the truth, in words. */
export function misses(athletes, truth, names = Object.keys(BOUNDS)) {
  return athletes.flatMap((athlete) => {
    const expected = trueFigures(truth.filter((point) => point.athlete === athlete.id));
    return names.flatMap((name) => {
      const [[share, least], value] = [BOUNDS[name], expected[name]];
      const near =
        athlete[name] !== null && Math.abs(athlete[name] - value) <= Math.max(share * value, least);
      return near ? [] : [`${name} of ${athlete.id} is ${athlete[name]}, not ${value.toFixed(2)}`];
    });
  });
}
