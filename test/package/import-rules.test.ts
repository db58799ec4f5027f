import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

// The files below do not exist, so the rules that need a compiled project are left out.
const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });

async function allowed(folder, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${folder}/probe.ts` });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return !messages.some(({ ruleId }) => ruleId.startsWith('no-restricted'));
}

it.each([
  ['model', './units.js', '../math/statistics.js'],
  ['model', './units.js', 'rxjs'],
  ['math', 'ml-matrix', 'rxjs'],
  ['math/filter', '../../model/units.js', 'node:fs'],
  ['sources', '../math/statistics.js', '../operators/pace.js'],
  ['operators', '../math/statistics.js', '../sinks/csv-sink.js'],
  ['sinks/html', '../../format/text.js', '../../sources/pozyx/driver.js'],
  ['pipelines', '../sinks/csv-sink.js', '../cli/flags.js'],
  ['cli', '../pipelines/track.js', '../index.js'],
  ['viewer', '../model/units.js', '../sinks/csv-sink.js'],
])('lets src/%s import %s but not %s', async (folder, good, bad) => {
  expect(await allowed(folder, `import '${good}';`)).toBe(true);
  expect(await allowed(folder, `import '${bad}';`)).toBe(false);
  expect(await allowed(folder, `await import('${bad}');`)).toBe(false);
});
