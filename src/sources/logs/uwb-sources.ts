import type { Observable } from 'rxjs';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { PositionSample, RangeSample, Sample } from '../../model/samples.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { athletesByTag, radioName, type RadioId } from '../live/options.js';
import { readDwm1001Log, type Dwm1001Timing } from '../dwm1001/log/dwm1001-log.js';
import { inBatches } from './in-batches.js';
import { UNNAMED, type UwbLog } from './log.js';
import { readPozyxLog } from '../pozyx/log/pozyx-log.js';
import { readRangeTable, type RangeMapping } from './range-table.js';

/** Options of `pozyxLogSource`. */
export interface PozyxLogSourceOptions {
  /** The log. */
  readonly path: string;
  /** Each athlete's tag, as in `{ '4': 0x6e11 }`; other tags are dropped. Default: the log's ids are the athletes'. */
  readonly tags?: Readonly<Record<string, RadioId>> | undefined;
}

/** Options of `dwm1001LogSource`. */
export interface Dwm1001LogSourceOptions extends PozyxLogSourceOptions, Dwm1001Timing {
  /** Whose log it is. Required for a tag's own log, which does not say. */
  readonly athlete?: string | undefined;
}

/** Options of `rangeTableSource`. */
export interface RangeTableSourceOptions extends RangeMapping {
  /** The table. */
  readonly path: string;
  /** Whose ranges they are. Required for a table without a column that says so. */
  readonly athlete?: string | undefined;
}

/** A log's samples under their athletes' ids. `radix` is that of its tags' ids. */
function named(
  { samples }: UwbLog,
  options: Dwm1001LogSourceOptions,
  radix: number,
  diagnostics: Diagnostics,
): (RangeSample | PositionSample)[] {
  const { path, athlete, tags } = options;
  const owners = tags && athletesByTag(Object.entries(tags), 32);
  return samples.flatMap((sample) => {
    if (sample.athlete === UNNAMED) {
      if (athlete !== undefined) return [{ ...sample, athlete }];
      throw new InputError('It does not say whose it is. Give the option athlete.', { file: path });
    }
    const tag = parseInt(sample.athlete, radix);
    const owner = owners ? owners.get(tag) : sample.athlete;
    if (owner !== undefined) return [{ ...sample, athlete: owner }];
    diagnostics.drop({
      code: 'unknown-tag',
      source: path,
      message: `${path}: Tag ${radioName(tag)} is nobody's.`,
    });
    return [];
  });
}

/**
 * The ranges in a saved shell session of a DWM1001 tag (`lec`, `les`), or the positions in one of a listener or of
 * `lep`. Times come from a logger's stamp before each line or, without any, from counting lines.
 *
 * @example
 * dwm1001LogSource({ path: 'tag.log', athlete: '4' });
 */
export function dwm1001LogSource(options: Dwm1001LogSourceOptions): Observable<RangeSample | PositionSample> {
  return fromBatches(({ diagnostics }) =>
    inBatches(named(readDwm1001Log(options.path, options, diagnostics), options, 16, diagnostics)),
  );
}

/**
 * The positions in saved messages of a Pozyx gateway, in time order and in Unix time.
 *
 * @example
 * pozyxLogSource({ path: 'tags.log', tags: { '4': 0x6e11 } });
 */
export function pozyxLogSource(options: PozyxLogSourceOptions): Observable<RangeSample | PositionSample> {
  return fromBatches(({ diagnostics }) =>
    inBatches(named(readPozyxLog(options.path, diagnostics), options, 10, diagnostics)),
  );
}

/**
 * The ranges in a table that has one in each row or a column for each anchor, in time order whatever the rows'
 * order. The levels of a sync column come with them, on the channel `ranges`.
 *
 * @example
 * rangeTableSource({ path: 'uwb.csv', athlete: '4', anchorColumns: { A1: 'd0', A2: 'd1' }, rangeUnit: 'mm' });
 */
export function rangeTableSource(options: RangeTableSourceOptions): Observable<Sample> {
  return fromBatches(({ diagnostics }) => {
    const log = readRangeTable(options.path, options, diagnostics);
    const levels = log.levels.map((level): Sample => ({ kind: 'sync', channel: 'ranges', ...level }));
    return inBatches([...levels, ...named(log, options, 10, diagnostics)].sort((a, b) => a.time - b.time));
  });
}
