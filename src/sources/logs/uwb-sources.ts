import type { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import { quoteList } from '../../model/quote.js';
import { compareSamples } from '../../model/sample-kinds.js';
import type { PositionSample, RangeSample, Sample } from '../../model/samples.js';
import type { Anchor } from '../../model/setup.js';
import { readDwm1001Log, type Dwm1001Timing } from '../dwm1001/log/dwm1001-log.js';
import { athletesByTag, radioName, type RadioId } from '../live/options.js';
import { readPozyxLog } from '../pozyx/log/pozyx-log.js';
import { logSource, type TableMapping } from './log-source.js';
import { UNNAMED, type Log } from './log.js';
import { planTable } from './plan-table.js';
import { readTable } from './read-table.js';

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

/** The columns of a range table that can be given by their headings. */
export type RangeColumn = 'time' | 'athlete' | 'anchor' | 'range' | 'sync';

/** How to read a table of ranges. */
export interface RangeMapping extends TableMapping {
  /** The headings or numbers of columns whose names are not usual ones. Default: none. */
  readonly columns?: Readonly<Partial<Record<RangeColumn, string | undefined>>> | undefined;
  /** For a table with a column per anchor: each anchor's heading. Default: the headings that look like anchors. */
  readonly anchorColumns?: Readonly<Record<string, string>> | undefined;
  /** `m`, `cm` or `mm`. Default: what the heading says, or else metres. */
  readonly rangeUnit?: string | undefined;
  /** These help to find the anchors' columns and to catch a wrong unit. Default: none. */
  readonly anchors?: readonly Anchor[] | undefined;
}

/** Options of `rangeTableSource`. */
export interface RangeTableSourceOptions extends RangeMapping {
  /** The table. */
  readonly path: string;
  /** Whose ranges they are. Required for a table without a column that says so. */
  readonly athlete?: string | undefined;
}

/** A log's samples in time order, under their athletes' ids. `radix` is that of its tags' ids. */
function named(
  log: Log,
  { athlete, tags }: Dwm1001LogSourceOptions,
  radix: number,
): (RangeSample | PositionSample)[] {
  const owners = tags && athletesByTag(Object.entries(tags), 32);
  const samples = log.parts.flatMap(({ channel }) => {
    const tag = parseInt(channel.athlete, radix);
    const owner = channel.athlete === UNNAMED ? athlete : owners ? owners.get(tag) : channel.athlete;
    if (owner !== undefined) {
      channel.athlete = owner;
      return [...channel.samples()] as (RangeSample | PositionSample)[];
    }
    if (channel.athlete === UNNAMED)
      throw new InputError('It does not say whose it is. Give the option athlete.', { file: log.path });
    log.drop('unknown-tag', `Tag ${radioName(tag)} is nobody's.`, 0, channel.length);
    return [];
  });
  return samples.sort((a, b) => a.time - b.time);
}

/**
 * The ranges in a saved shell session of a DWM1001 tag (`lec`, `les`), or the positions in one of a listener or of
 * `lep`. Times come from a logger's stamp before each line or, without any, from counting lines.
 *
 * @example
 * dwm1001LogSource({ path: 'tag.log', athlete: '4' });
 */
export function dwm1001LogSource(options: Dwm1001LogSourceOptions): Observable<RangeSample | PositionSample> {
  return logSource(options.path, (log) => {
    readDwm1001Log(log, options);
    return named(log, options, 16);
  });
}

/**
 * The positions in saved messages of a Pozyx gateway, in time order and in Unix time.
 *
 * @example
 * pozyxLogSource({ path: 'tags.log', tags: { '4': 0x6e11 } });
 */
export function pozyxLogSource(options: PozyxLogSourceOptions): Observable<RangeSample | PositionSample> {
  return logSource(options.path, (log) => {
    readPozyxLog(log);
    return named(log, options, 10);
  });
}

/**
 * The ranges in a table that has one in each row or a column for each anchor, in time order whatever the rows'
 * order. The levels of a sync column come with them, on the channel `ranges`.
 *
 * @example
 * rangeTableSource({ path: 'uwb.csv', athlete: '4', anchorColumns: { A1: 'd0', A2: 'd1' }, rangeUnit: 'mm' });
 */
export function rangeTableSource(options: RangeTableSourceOptions): Observable<Sample> {
  return logSource(options.path, (log) => {
    const plan = planTable(options.path, { ...options, holds: 'ranges' });
    if (plan?.holds !== 'ranges') {
      const message = `No ranges were found under ${quoteList(plan?.header.cells ?? [])}. Name the columns with the option columns or anchorColumns.`;
      throw new InputError(message, { file: options.path });
    }
    readTable(plan, log);
    const levels = log.levels();
    if (levels) levels.athlete = 'ranges';
    return [...((levels?.samples() ?? []) as Iterable<Sample>), ...named(log, options, 10)].sort(
      compareSamples,
    );
  });
}
