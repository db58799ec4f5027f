/** The hypotheses with which a track begins. Each goes on from a seed that holds what has been learnt. */
import { ground, relocate } from './events.js';
import type { Hypothesis } from './hypothesis.js';
import type { Observation } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { findPlaces } from './position-search.js';
import { HEADING, X, Y } from './state-layout.js';

/** Before any range, the radio may be a usual one or a far noisier one. Learning would take too long to get there. */
function radios(seed: Hypothesis): Hypothesis[] {
  if (seed.rangeErrors.noiseCount > PARAMETERS.radio.priorCount) return [seed];
  const poor = seed.clone();
  poor.rangeErrors.variance = PARAMETERS.radio.poorNoise ** 2;
  return [seed, poor];
}

/** One for each place that fits a round of measurements. */
export function locatedStarts(
  seed: Hypothesis,
  round: readonly Observation[],
  input: MotionInput,
): Hypothesis[] {
  return radios(seed).flatMap((radio) =>
    findPlaces(radio, round, input.time).map((place) => {
      const hypothesis = radio.clone();
      hypothesis.logWeight = -place.cost - (radio === seed ? 0 : PARAMETERS.bank.poorRadio);
      hypothesis.eitherSide = true;
      relocate(hypothesis, place);
      if (input.rolling) ground(hypothesis, input);
      return hypothesis;
    }),
  );
}

/** Without UWB, the first stretch starts at the origin. After a gap, the chair may have gone anywhere within reach. */
export function reckonedStart(seed: Hypothesis, input: MotionInput, again: boolean): Hypothesis {
  const { filter, tag } = seed;
  const gap = again ? input.time - seed.time : 0;
  const reach = (PARAMETERS.motion.anySpeed * gap) ** 2 + 1e-6;
  const [x, y, heading] = again ? [filter.x[X]!, filter.x[Y]!, filter.x[HEADING]!] : [tag.x, tag.y, 0];
  const kept = (state: number): number => (again ? filter.covariance(state, state) : 0);
  filter.reset(X, x, kept(X) + reach);
  filter.reset(Y, y, kept(Y) + reach);
  seed.mode = 'chair';
  filter.reset(HEADING, heading, kept(HEADING) + Math.min(reach, Math.PI ** 2));
  ground(seed, input);
  return seed;
}
