import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

/** One cycle for each import that closes one, in a map from files to those that they import. */
function cyclesIn(imports) {
  const [done, cycles] = [new Set(), []];
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    else if (!done.has(file)) for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
    if (!path.includes(file)) done.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

/** Imports of types alone are left out: they are gone when the code runs. */
const importsOf = (text) =>
  [...text.matchAll(/^(?:import|export)(?! type )(?:[^;'=]*? from)? '(\.[^']*)\.js';/gm)].map(
    ([, path]) => path,
  );

it('finds imports and cycles', () => {
  const text = "import type { A } from './a.js';\nimport {\n  b,\n} from '../b.js';\nexport * from './c.js';";
  expect(importsOf(text)).toEqual(['../b', './c']);
  expect(cyclesIn(new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['a'] })))).toEqual([
    'a -> b -> c -> a',
  ]);
});

it('has no import cycle in src', () => {
  const src = join(ROOT, 'src');
  const files = readdirSync(src, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  const imports = files.map((name) => [
    name.replace(/\.tsx?$/, ''),
    importsOf(readFileSync(join(src, name), 'utf8')).map((path) =>
      relative(src, join(src, dirname(name), path)),
    ),
  ]);
  expect(cyclesIn(new Map(imports))).toEqual([]);
});
