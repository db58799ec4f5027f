import { ownerOf, partOf, specOf, valueOf, type KindTable, type SampleKind } from '../model/sample-kinds.js';
import type { GyroSensor, Sample } from '../model/samples.js';
import { roundTo, toDegrees } from '../model/units.js';

type MessageOf<Spec extends KindTable[SampleKind]> = Spec extends unknown
  ? Readonly<Record<'time_s' | Spec['values'][number]['column'], number> & Record<Spec['owner'], string>> &
      (Spec extends { part: infer Part extends string }
        ? Readonly<Record<Part, Part extends 'sensor' ? GyroSensor : string>>
        : unknown)
  : never;

/** A sample as it travels in JSON: a row of a recording's table, under that table's column names. */
export type SampleMessage = MessageOf<KindTable[SampleKind]>;

/** Spells a sample for the wire. */
export function toSampleMessage(sample: Sample): SampleMessage {
  const { owner, part, values } = specOf(sample.kind);
  const message: Record<string, string | number> = {
    time_s: roundTo(sample.time, 6),
    [owner]: ownerOf(sample),
  };
  if (part) message[part] = partOf(sample);
  for (const spec of values) {
    const value = valueOf(sample, spec);
    message[spec.column] = spec.quantity === 'angularRate' ? roundTo(toDegrees(value), 6) : value;
  }
  return message as SampleMessage;
}
