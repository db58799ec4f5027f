import type { OutcomeGroup, Variant } from '../../model/comparison.js';
import { ROUND_MODES, SOLVERS, type TrackOptions } from '../../pipelines/track-poses.js';

/** A variant that `trackPoses` can run. */
export type Runnable = Variant & Omit<TrackOptions, 'setup'>;

/** Variants to set side by side. The first is what the others' gain is counted from. */
export interface Lineup {
  readonly name: OutcomeGroup['name'];
  readonly entries: readonly { readonly label: string; readonly variant: Runnable }[];
}

/** `each`: change one thing at a time. `all`: also every combination of stage, solver and rounds. */
export type Breadth = 'each' | 'all';

const BASELINE_STAGES = [
  { label: 'UWB alone', method: 'uwb', lag: 0 },
  { label: 'UKF', method: 'baseline', lag: 0 },
  { label: 'UKF + RTS', method: 'baseline', lag: Infinity },
] as const;

const DEFAULT_TRACKER = [
  { label: 'Default, lag 0', variant: { method: 'ranges', lag: 0 } },
  { label: 'Default tracker', variant: { method: 'ranges', lag: Infinity } },
] as const;

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** What to compare. A vendor's positions need neither a solver nor rounds. */
export function lineups(data: 'ranges' | 'positions', breadth: Breadth): Lineup[] {
  const usual = data === 'ranges' ? { solver: SOLVERS[0], rounds: ROUND_MODES[0] } : {};
  const stages = BASELINE_STAGES.map(({ label, ...stage }) => ({ label, variant: { ...stage, ...usual } }));
  const methods: Lineup = { name: 'methods', entries: [...stages, ...DEFAULT_TRACKER] };
  if (data === 'positions') return [methods];

  const alone = { method: 'uwb', lag: 0, ...usual } as const;
  const solvers = SOLVERS.map((solver) => ({ label: capitalised(solver), variant: { ...alone, solver } }));
  const modes = ROUND_MODES.map((rounds) => ({ label: capitalised(rounds), variant: { ...alone, rounds } }));
  const each: Lineup[] = [methods, { name: 'solvers', entries: solvers }, { name: 'rounds', entries: modes }];
  if (breadth === 'each') return each;

  const entries = stages.flatMap(({ label, variant }) =>
    SOLVERS.flatMap((solver) =>
      ROUND_MODES.map((rounds) => ({
        label: `${label}, ${capitalised(solver)}, ${rounds}`,
        variant: { ...variant, solver, rounds },
      })),
    ),
  );
  return [...each, { name: 'combinations', entries }];
}

/** The same text for variants that give the same poses. */
export function keyOf({ method, lag, solver, rounds }: Variant): string {
  return [method, lag, solver, rounds].join();
}
