/** `wheeltrack sync`. */
import { InputError } from '../../model/errors.js';
import { toClockRecord } from '../../model/recording-file.js';
import type { ClockCorrection } from '../../model/setup.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { openRecording } from '../../sources/recording/index.js';
import { updateRecording } from '../update-recording.js';
import { printedDiagnostics, progressBar, say } from '../../runtime/terminal.js';
import { clocksJson, describeUnknown, formatClocks } from './describe.js';
import { findClocks, type Clocks } from './find-clocks.js';

/** Options of `syncRecording`. */
export interface SyncOptions {
  readonly folder: string;
  /** Print JSON in place of the table. */
  readonly json?: boolean;
  /** Leave `recording.json` as it is. */
  readonly dryRun?: boolean;
  readonly signal: AbortSignal;
}

const CURE =
  'Record some starts, stops and turns, add pulses to sync.csv, or write the offset under "clocks" in recording.json.';

const spell = (clocks: readonly ClockCorrection[]): string => JSON.stringify(clocks.map(toClockRecord));

/** Refuses when a stream that tracking needs has no clock at all, or nothing has. Single clocks only get a warning. */
function reportUnknown({ findings }: Clocks): void {
  const unknown = describeUnknown(findings);
  if (unknown.length === 0) return;
  const found = new Set(
    findings.filter(({ clock }) => typeof clock !== 'string').map(({ stream }) => stream),
  );
  if (found.size === 0 || findings.some(({ stream }) => stream !== 'truth' && !found.has(stream))) {
    throw new InputError([...unknown, `No offset was guessed. ${CURE}`].join('\n'));
  }
  for (const sentence of unknown) say(`warning: ${sentence} It is left as it was.`);
}

/** Finds a recording's clocks, prints them, and saves them in its `recording.json`, changing nothing else. */
export async function syncRecording({ folder, json, dryRun, signal }: SyncOptions): Promise<void> {
  const diagnostics = printedDiagnostics('live');
  const recording = await openRecording({ folder, diagnostics });
  const clocks = await findClocks({ recording, diagnostics, signal, onProgress: progressBar('Comparing') });
  if (signal.aborted) throw new Error('Stopped before the end, so nothing was saved.');
  const saves = !dryRun && spell(clocks.corrections) !== spell(recording.clocks);
  const edits = saves ? [{ path: ['clocks'], value: clocks.corrections.map(toClockRecord) }] : [];
  const { file, changed } = await updateRecording(recording.folder, edits);

  if (json) await writeOutput({ text: `${JSON.stringify(clocksJson(clocks), null, 2)}\n` });
  else if (clocks.findings.length > 0) await writeOutput({ text: formatClocks(clocks) });
  const reference = clocks.reference === 'chair' ? "the chair's first sensor" : `${clocks.reference}.csv`;
  if (changed) say(`Saved in ${file}. Adding an offset to a stamp gives the time of ${reference}.`);
  else if (clocks.findings.length === 0) say(`There are no samples to align with ${reference}.`);
  else say(`${file} is unchanged.`);
  reportUnknown(clocks);
}
