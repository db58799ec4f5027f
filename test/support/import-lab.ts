import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { importLogs } from '../../src/commands/import/index.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { tempFolder } from './files.js';

/** The values of a flag such as `--athlete`, from the way they are typed. */
export const assigned = (...texts) =>
  texts.map((text) => ({ name: /^(.*)=/.exec(text)?.[1], value: text.replace(/.*=/, '') }));

/** A folder of logs, with the means to import them into a recording and look at it. */
export function lab(files) {
  const root = tempFolder(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [`logs/${name}`, content])),
  );
  const folder = join(root, 'recording');
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  async function run(names = [''], options = {}) {
    const [said, diagnostics] = [[], new Diagnostics()];
    diagnostics.listen(({ message }) => said.push(message));
    const paths = names.map((name) => join(root, 'logs', name));
    const signal = new AbortController().signal;
    await importLogs({
      paths,
      folder,
      anchors: [],
      chair: {},
      onClash: 'refuse',
      print: (line) => said.push(line),
      diagnostics,
      signal,
      ...options,
    });
    return said.join('\n');
  }
  const rows = (table) =>
    text(`${table}.csv`)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
  return {
    run,
    folder,
    text,
    rows,
    json: () => JSON.parse(text('recording.json')),
    owners: (table) => [
      ...new Set(rows(table).map((cells) => cells.slice(1, table === 'gyros' ? 3 : 2).join('/'))),
    ],
    snapshot: () => readdirSync(folder).map((name) => [name, text(name)]),
  };
}
