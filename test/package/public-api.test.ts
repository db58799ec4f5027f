import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';

// A program written against a release keeps working. So a change to these snapshots may add lines, and may make a
// parameter more lenient, but never takes anything away. `npx vitest run public-api --update` renews them.

const ENTRIES = ['index', 'testing'].map((name) => join(ROOT, 'src', `${name}.ts`));
const printer = ts.createPrinter({ removeComments: true });

/** Every export's declaration, and those of the types that they use, as a .d.ts file has them. */
function declarations() {
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.build.json'), {}, ts.sys);
  const emitted = new Map();
  ts.createProgram(ENTRIES, { ...options, noCheck: true }).emit(undefined, (path, text) =>
    emitted.set(path, text),
  );

  const host = ts.createCompilerHost(options);
  const inBuild = (path) => path.startsWith(options.outDir);
  host.readFile = (path) => (inBuild(path) ? emitted.get(path) : ts.sys.readFile(path));
  host.fileExists = (path) => (inBuild(path) ? emitted.has(path) : ts.sys.fileExists(path));
  host.directoryExists = (path) => inBuild(path) || ts.sys.directoryExists(path);
  const entries = ['index', 'testing'].map((name) => `${options.outDir}/${name}.d.ts`);
  // A user's project may check these files, and may lack Node's types.
  const program = ts.createProgram(
    entries,
    { ...options, skipLibCheck: false, types: [], lib: undefined },
    host,
  );
  const faults = program
    .getSourceFiles()
    .filter(({ fileName }) => inBuild(fileName))
    .flatMap((file) => program.getSemanticDiagnostics(file));
  expect.soft(ts.formatDiagnostics(faults, host)).toBe('');
  const checker = program.getTypeChecker();
  const target = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const exported = entries
    .flatMap((path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))))
    .map(target);
  const reached = new Set(exported);
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const declared = symbol && target(symbol).declarations?.[0];
    const topLevel =
      declared && (ts.isSourceFile(declared.parent ?? declared) || ts.isVariableDeclaration(declared));
    if (topLevel && inBuild(declared.getSourceFile().fileName)) reached.add(target(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations.forEach(visit);

  return [...reached]
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .map((symbol) => ({
      name: symbol.name,
      exported: exported.includes(symbol),
      documented: symbol.getDocumentationComment(checker).length > 0,
      text: symbol.declarations
        .map((node) =>
          printer
            .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
            .replace(/^(export )?(declare )?/, ''),
        )
        .join('\n'),
    }));
}

it('keeps the exports that it has promised, each with a doc comment', async () => {
  const all = declarations();
  expect(all.filter(({ exported, documented }) => exported && !documented).map(({ name }) => name)).toEqual(
    [],
  );
  const listing = all.map(({ exported, text }) => `${exported ? 'export ' : ''}${text}\n`).join('');
  await expect(listing).toMatchFileSnapshot('../fixtures/public-api.txt');
});

it('keeps the commands and flags that it has promised, each command with an example', async () => {
  const { stdout } = await runCli(['--help']);
  const commands = [
    ...stdout
      .split('Commands:')[1]
      .split('Example')[0]
      .matchAll(/^ {2}(\w+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  let listing = '';
  for (const name of commands.sort()) {
    const help = (await runCli([name, '--help'])).stdout;
    expect(help).toMatch(new RegExp(`Examples?:\\n(.*\\n)* {2}wheeltrack ${name}\\b`));
    const flags = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: [<[][^ ]+)?)/gm)].map(
      ([, flag]) => `  ${flag}\n`,
    );
    listing += `${/^Usage: (.*)/.exec(help)[1]}\n${flags.join('')}`;
  }
  await expect(listing).toMatchFileSnapshot('../fixtures/commands.txt');
});
