import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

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

it.each(['README.md', 'docs/guide.md'])(
  'runs the commands of %s that end by themselves, in order',
  async (page) => {
    const cwd = tempFolder();
    const lines = commandLines(page).filter((line) => !/^wheeltrack (demo|replay|run) ?/.test(line));
    expect(lines.length).toBeGreaterThan(2);
    for (const line of lines)
      expect(await runCli(line.split(/ +/).slice(1), { cwd }), line).toMatchObject({ code: 0 });
  },
);
