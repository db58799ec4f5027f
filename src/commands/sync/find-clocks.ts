import type { Sightings } from '../../math/clock/sightings.js';
import { entryFor, mostSpecific, syncChannel, type ClockOwner } from '../../model/clocks.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { PositionSample, RangeSample } from '../../model/samples.js';
import type { ClockCorrection } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import type { Recording } from '../../sources/recording/index.js';
import { SAMPLE_TABLES, compareSamples } from '../../sources/recording/sample-tables.js';
import { tableSource } from '../../sources/recording/table-source.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import { REASONS, mergeFindings, type Finding } from './finding.js';
import { MOVING_STREAMS, fileOf, findFromMotion } from './from-motion.js';
import { findTagClocks, loadChannels, preferPulses, referenceChannel } from './from-pulses.js';
import { loadByAthlete, sightingsOf } from './load.js';
import { findWithoutUwb } from './without-uwb.js';

/** Options of `findClocks`. */
export interface FindClocksOptions extends RunOptions {
  readonly recording: Recording;
  /** Called with the share that is done, from 0 to 1. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

type UwbStream = 'ranges' | 'positions';

/** What `findClocks` found. */
export interface Clocks {
  /** The UWB stream, whose clock the others are moved to. Without one, each chair keeps a clock of its own. */
  readonly reference: UwbStream | 'chair';
  readonly findings: readonly Finding[];
  /** The recording's corrections, with those replaced that were found anew. */
  readonly corrections: readonly ClockCorrection[];
}

const covers = (wide: ClockOwner, narrow: ClockOwner): boolean => mostSpecific([wide], narrow) !== undefined;

/** Rounded to 0.1 ms and 0.01 ppm. A clock that needs no correction gets none, unless another would apply. */
function withFindings(earlier: readonly ClockCorrection[], findings: readonly Finding[]): ClockCorrection[] {
  const found = findings.flatMap(({ clock, ...owner }): ClockCorrection[] => {
    if (typeof clock === 'string') return [];
    const at = Math.round(clock.at);
    return [
      {
        ...owner,
        offset: roundTo(clock.offset + clock.drift * (at - clock.at), 4),
        drift: roundTo(clock.drift, 8),
        at,
      },
    ];
  });
  const kept = earlier.filter((old) => !found.some((correction) => covers(correction, old)));
  const moves = ({ offset, drift }: ClockCorrection): boolean => offset !== 0 || drift !== 0;
  const others = [...kept, ...found.filter(moves)];
  return [...kept, ...found.filter((each) => moves(each) || entryFor(others, each))];
}

async function loadSightings(
  recording: Recording,
  stream: UwbStream,
  file: string,
  run: RunOptions,
): Promise<Map<string, Sightings>> {
  const { setup } = recording;
  const source = tableSource<RangeSample | PositionSample>(
    SAMPLE_TABLES[stream](file, recording),
    compareSamples,
  );
  const groups = await loadByAthlete(source, file, run);
  const sightings = new Map<string, Sightings>();
  for (const athlete of setup.athletes) {
    const group = groups.get(athlete.id);
    if (group) sightings.set(athlete.id, await sightingsOf(group.values, setup, athlete));
  }
  return sightings;
}

function warnOfAssumed(
  singles: readonly Finding[],
  merged: readonly Finding[],
  diagnostics: Diagnostics,
): void {
  for (const { clock, stream, athlete, sensor } of singles) {
    const isMergedAway = typeof mostSpecific(merged, { stream, athlete, sensor })?.clock === 'object';
    if (typeof clock !== 'string' || !isMergedAway) continue;
    const name = syncChannel({ stream, athlete, sensor: clock === 'odd-gyro' ? sensor : undefined });
    const message = `The clock of ${name} is taken to be that of the others, which agree. On its own, ${REASONS[clock]}.`;
    diagnostics.warn({ code: 'assumed-clock', source: stream, athlete, message });
  }
}

/**
 * Finds the clock of every stream but the UWB one, from pulses where there are some and otherwise from the motion.
 * It starts from the raw stamps, so earlier corrections of those streams make no difference. What a run that
 * was stopped returns rests on part of the data only.
 */
export async function findClocks({
  recording,
  onProgress,
  signal,
  diagnostics = new Diagnostics(),
}: FindClocksOptions): Promise<Clocks> {
  const run = { signal, diagnostics };
  const reference = recording.streams.ranges === undefined ? 'positions' : 'ranges';
  const file = recording.streams[reference];
  const channels = await loadChannels(recording, run);
  if (file === undefined) {
    const singles = await findWithoutUwb(recording, run);
    if (singles.length === 0) {
      throw new InputError(
        'There is nothing to align: no ranges.csv or positions.csv, and no chair with two sensors.',
        { file: recording.folder },
      );
    }
    const findings = mergeFindings(preferPulses(singles, { channels, reference: undefined, diagnostics }));
    return { reference: 'chair', findings, corrections: withFindings(recording.clocks, findings) };
  }
  const known = referenceChannel(channels, recording, reference);

  const tags = known ? findTagClocks(channels, known) : [];
  const sightings = await loadSightings(
    { ...recording, clocks: withFindings(recording.clocks, tags) },
    reference,
    file,
    run,
  );

  const streams = MOVING_STREAMS.filter(
    (stream) => stream !== reference && fileOf(recording, stream) !== undefined,
  );
  let done = 0;
  const onAthlete = (): void => onProgress?.(++done / (streams.length * recording.setup.athletes.length));
  const fromMotion: Finding[] = [];
  for (const stream of streams) {
    fromMotion.push(...(await findFromMotion({ ...run, stream, recording, sightings, onAthlete })));
  }

  const singles = preferPulses(fromMotion, { channels, reference: known, diagnostics });
  const findings = [...tags, ...mergeFindings(singles)];
  warnOfAssumed(singles, findings, diagnostics);
  return { reference, findings, corrections: withFindings(recording.clocks, findings) };
}
