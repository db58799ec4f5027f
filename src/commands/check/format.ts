import { escapeTerminal } from '../../format/text.js';
import type { SetupFinding } from '../../model/setup-check.js';
import type { RecordingCheck } from './index.js';

function linesOf(label: string, { message, evidence, causes }: SetupFinding): string[] {
  const cures = causes.map(({ cure }, i) => `  Cure${causes.length > 1 ? ` (${i + 1})` : ''}: ${cure}`);
  return [`${label}: ${message}`, `  Evidence: ${evidence}`, ...cures];
}

function conclusion({ findings, fixed, unchecked }: RecordingCheck): string[] {
  const saved =
    'The corrections are saved in recording.json, and `--undo` takes them back. Apply each cure before you record again.';
  if (fixed.length > 0)
    return [
      saved,
      findings.length === 0 ? 'Nothing else was found.' : 'You have to correct the rest yourself.',
    ];
  if (findings.length === 0)
    return [`No mistake was found in ${unchecked.length > 0 ? 'the rest of ' : ''}the set-up.`];
  const fixable = findings.filter((each) => each.fixable).length;
  if (fixable === 0) return ['`--fix` has no safe correction, so it changes nothing.'];
  return [
    `Add --fix to correct ${fixable === findings.length ? 'this' : `${fixable} of these`} in recording.json.`,
  ];
}

/** A check's result as text for a terminal. */
export function formatCheck(check: RecordingCheck): string {
  const paragraphs = [
    ...check.fixed.map((finding) => linesOf('Corrected', finding)),
    ...check.findings.map((finding) => linesOf('Wrong', finding)),
    check.unchecked.map((sentence) => `Not checked. ${sentence}`),
    conclusion(check),
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(escapeTerminal).join('\n'))
    .join('\n\n')}\n`;
}
