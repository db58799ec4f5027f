/** `wheeltrack sync`. */
import { InputError } from '../../model/errors.js';
import { toClockRecord } from '../../model/recording-file.js';
import type { ClockCorrection } from '../../model/setup.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { openRecording } from '../../sources/recording/index.js';
import { withMember } from '../../sources/recording/json-text.js';
import { requireRecordingFile } from '../../sources/recording/open-recording.js';
import { readText } from '../../sources/table/index.js';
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

const spell = (clocks: readonly ClockCorrection[]): string =>
  `[${clocks.map((clock) => `\n    ${JSON.stringify(toClockRecord(clock), null, 1).replace(/\n ?/g, ' ')}`).join(',')}\n  ]`;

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
  const file = await requireRecordingFile(recording.folder);
  const member = { key: 'clocks', json: spell(clocks.corrections), file };
  const changed = member.json !== spell(recording.clocks);
  if (changed && !dryRun) await writeOutput({ path: file, text: withMember(readText(file), member) });

  if (json) await writeOutput({ text: `${JSON.stringify(clocksJson(clocks), null, 2)}\n` });
  else if (clocks.findings.length > 0) await writeOutput({ text: formatClocks(clocks) });
  const reference = `${clocks.reference}.csv`;
  if (changed && !dryRun)
    say(`Saved in ${file}. Adding an offset to a stamp gives the time of ${reference}.`);
  else if (clocks.findings.length === 0) say(`There are no samples to align with ${reference}.`);
  else say(`${file} is unchanged.`);
  reportUnknown(clocks);
}
