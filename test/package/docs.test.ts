import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { labSession } from '../support/lab.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);
const squeezed = (code) => code.replace(/\s+/g, '');
const commandLines = (page) =>
  blocks(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.replace(/ +#.*/, '').replace(/^npx /, ''))
    .filter((line) => line.startsWith('wheeltrack '));

const examples = readdirSync(join(ROOT, 'examples'));
const usage = read('test/fixtures/commands.txt').split(/^(?=wheeltrack)/m);

describe.each(PAGES)('%s', (page) => {
  it('shows only code from examples/, and only commands and flags that exist', () => {
    const code = examples.map((name) => squeezed(read('examples', name)));
    expect(
      blocks(page, 'ts').filter((block) => !code.some((example) => example.includes(squeezed(block)))),
    ).toEqual([]);
    for (const line of commandLines(page)) {
      const [, command, ...words] = line.split(/ +/);
      const known = usage.find((text) => text.startsWith(`wheeltrack ${command} `))?.split(/\s+/);
      expect(known, line).toEqual(expect.arrayContaining(words.filter((word) => word.startsWith('--'))));
    }
  });

  it('links only to files and headings that exist', () => {
    const headings = (text) =>
      [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const [link, path, heading] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = path === '' ? page : join(dirname(page), path);
      expect(existsSync(join(ROOT, target)), link).toBe(true);
      if (heading) expect(headings(read(target)), link).toContain(heading);
    }
  });
});

it('lists every page in the README', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});

it('runs every example in some test', () => {
  const tests = readdirSync(join(ROOT, 'test'), { recursive: true }).filter((name) =>
    name.endsWith('.test.ts'),
  );
  const text = tests.map((name) => read('test', name)).join('\n');
  expect(
    examples.filter((name) => !name.endsWith('.test.ts') && !text.includes(name.replace(/\.ts$/, ''))),
  ).toEqual([]);
});

/** Runs a page's commands in order, and gives what each printed. */
async function follow(page, cwd) {
  const printed = [];
  for (const line of commandLines(page)) {
    const { code, stdout, stderr } = await runCli(line.split(/ +/).slice(1), { cwd });
    expect(code, `${line}\n${stderr}`).toBe(0);
    printed.push(stdout);
  }
  return printed;
}

it("leads an analyst from a lab's logs to good poses and a report", async () => {
  const { files } = await labSession({ imus: ['frame', 'right'] });
  const logs = { ...files, 'anchors.csv': blocks('docs/analyst.md', 'csv')[0] };
  const cwd = tempFolder(
    Object.fromEntries(Object.entries(logs).map(([name, text]) => [`logs/${name}`, text])),
  );
  const printed = await follow('docs/analyst.md', cwd);
  expect(Number(/overall +(\d+)/.exec(printed.at(-1))[1])).toBeLessThan(70);
  expect(readFileSync(join(cwd, 'figures.csv'), 'utf8')).toMatch(/^athlete,.*distance_m.*\n4,/);
  expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toContain('Heat map, on court');
});

it('leads an engineer from an empty folder to a file of sprints', async () => {
  const saved = read('docs/engineer.md').matchAll(/as `(.+\.ts)`:\s+```ts\n([^]*?)^```/gm);
  const cwd = tempFolder(Object.fromEntries([...saved].map(([, name, code]) => [name, code])));
  await follow('docs/engineer.md', cwd);
  const rows = parse(readFileSync(join(cwd, 'sprints.csv')), { columns: true });
  expect(rows.length).toBeGreaterThan(20);
  expect(rows.filter(({ speed_m_s }) => speed_m_s < 2.5)).toEqual([]);
});
