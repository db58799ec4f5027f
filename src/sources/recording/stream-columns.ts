import {
  KIND_NAMES,
  SAMPLE_KINDS,
  specOf,
  type KindTable,
  type SampleKind,
} from '../../model/sample-kinds.js';
import { TIME_COLUMN, type ColumnSpec } from '../table/index.js';

const ID_COLUMNS = {
  athlete: { names: ['athlete', 'athlete id', 'player', 'player id', 'tag', 'tag id'] },
  anchor: { names: ['anchor', 'anchor id', 'beacon', 'beacon id'] },
  sensor: { names: ['sensor'] },
  channel: { names: ['channel'] },
};

type FieldOf<Spec extends KindTable[SampleKind]> =
  | 'time'
  | Spec['owner']
  | Spec['values'][number]['field']
  | (Spec extends { part: infer Part extends string } ? Part : never);
type SampleColumns = {
  [Kind in SampleKind as KindTable[Kind]['stream']]: Record<FieldOf<KindTable[Kind]>, ColumnSpec>;
};

/** The columns of a kind's table, by the fields of its samples. */
export function columnSpecs(kind: SampleKind): Record<string, ColumnSpec> {
  const { owner, part, values } = specOf(kind);
  return {
    time: TIME_COLUMN,
    [owner]: ID_COLUMNS[owner],
    ...(part && { [part]: ID_COLUMNS[part] }),
    ...Object.fromEntries(values.map(({ field, names, quantity }) => [field, { names, quantity }])),
  };
}

const samples = Object.fromEntries(
  KIND_NAMES.map((kind) => [SAMPLE_KINDS[kind].stream, columnSpecs(kind)]),
) as SampleColumns;

const heading: ColumnSpec = { names: ['heading', 'yaw'], quantity: 'angle', optional: true };

/** The columns that are looked for in each table, under the names that people give them. */
export const COLUMNS = { ...samples, truth: { ...samples.positions, heading } };
