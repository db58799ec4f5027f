import type { SampleCorrection } from './corrections.js';
import type { Setup } from './setup.js';

/** The code of the diagnostics that tell of a mistake in the set-up. */
export const SETUP_MISTAKE = 'setup-mistake';

/** The mistakes that can be found. The last two say that something is wrong, and that no known mistake explains it. */
export type MistakeKind =
  | 'anchors-swapped'
  | 'layout-mirrored'
  | 'anchor-coordinate'
  | 'anchor-height'
  | 'anchor-copies'
  | 'anchor-biased'
  | 'anchor-unit'
  | 'range-unit'
  | 'tag-height'
  | 'tag-offset'
  | 'wheel-reversed'
  | 'frame-reversed'
  | 'rate-unit'
  | 'sides-swapped'
  | 'athletes-swapped'
  | 'wheel-radius'
  | 'track-width'
  | 'clocks-apart'
  | 'ranges-unexplained'
  | 'wheels-unexplained';

/** A mistake that would explain the data. */
export interface SetupCause {
  readonly kind: MistakeKind;
  /** The ids of the athletes and anchors that it is about. */
  readonly athletes: readonly string[];
  readonly anchors: readonly string[];
  /** What is wrong, as a sentence. */
  readonly problem: string;
  /** What to do about it, as a sentence. */
  readonly cure: string;
}

/** Something that is wrong with a set-up. */
export interface SetupFinding {
  /** One cause, or several that the data cannot tell apart. */
  readonly causes: readonly SetupCause[];
  /** What is wrong, in sentences that name every cause. */
  readonly message: string;
  /** What in the data shows it. */
  readonly evidence: string;
  /** Whether the check has a correction for it. It has none where causes tie. */
  readonly fixable: boolean;
}

/** The result of checking a set-up against its data. */
export interface SetupCheck {
  /** Empty when nothing is wrong. */
  readonly findings: readonly SetupFinding[];
  /** Sentences on what the data were too few to check. */
  readonly unchecked: readonly string[];
  /** The set-up with the fixable findings corrected. */
  readonly setup: Setup;
  /** What the fixable findings need done to the samples, after any corrections that these have had. */
  readonly corrections: readonly SampleCorrection[];
}
