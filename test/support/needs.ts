import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';
import { DATA } from '../../bench/data.js';

export const dataPath = (...parts) => join(DATA, ...parts);

/** The full path of a program, if it is installed. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/**
 * A `describe` for tests that need system programs or, as 'data', the public data. Without them the tests are
 * skipped with the reason in their title, and under CI=true they fail.
 */
export function describeWith(needs, title, body) {
  const missing = needs
    .filter((need) => (need === 'data' ? !existsSync(DATA) : !findProgram(need)))
    .map((need) => (need === 'data' ? `the public data (${DATA}, or set WHEELTRACK_DATA)` : need));
  if (missing.length === 0) return describe(title, body);
  const reason = `needs ${missing.join(' and ')}`;
  return it(`${title}: ${reason}`, ({ skip }) => {
    if (process.env.CI === 'true') throw new Error(`This test ${reason}.`);
    process.stderr.write(`Skipped "${title}": ${reason}.\n`);
    skip(reason);
  });
}
