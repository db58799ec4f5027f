import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { InputError } from '../../../src/model/errors.js';
import { Random } from '../../../src/math/random.js';
import { importLogs } from '../../../src/commands/import/index.js';
import { chairImu } from '../../support/chair-imu.js';
import { tempFolder } from '../../support/files.js';
import {
  androidCsv,
  lecLine,
  motiveCsv,
  movesenseLogbook,
  ngimuCsv,
  pozyxMessage,
  showcaseCsv,
} from '../../support/log-files.js';

const ROWS = chairImu({ sensor: 'left', seconds: 0.5 });
const TIMES = [0.1, 0.2, 0.3, 0.4, 0.5];
const lines = (make) => TIMES.map((time) => `${make(time)}\n`).join('');

const LOGS = {
  logbook: movesenseLogbook(ROWS),
  showcase: showcaseCsv(ROWS),
  android: androidCsv(ROWS, ','),
  ngimu: ngimuCsv(ROWS),
  dwm1001: lines((time) => `${time} ${lecLine([{ id: '1A2B', x: 1, y: 0, z: 2, range: 5 }])}`),
  pozyx: lines((time) => pozyxMessage({ tag: 1, time, x: 1, y: 2 })),
  ranges: `time,A1,A2,sync\n${lines((time) => `${time},5,6,${Number(time > 0.3)}`)}`,
  motive: motiveCsv({
    times: TIMES,
    objects: [{ type: 'Rigid Body', name: 'Chair', at: (x) => ({ x, y: 0, heading: 0 }) }],
  }),
};
const JUNK = ['', '"', ',', '\n', '{', '}', '-', 'e999', 'e300', 'nan', '\0', '__proto__', '99999999999'];

function damaged(text, random) {
  const at = Math.floor(random.uniform(0, text.length));
  const junk = JUNK[Math.floor(random.uniform(0, JUNK.length))];
  return text.slice(0, at) + junk + text.slice(at + Math.floor(random.exponential(4)));
}

describe('a damaged log', () => {
  it.each(Object.keys(LOGS))('of %s is refused as bad input, or gives only finite numbers', async (name) => {
    const random = new Random(7);
    const texts = Array.from({ length: 25 }, () => damaged(damaged(LOGS[name], random), random));
    const root = tempFolder(Object.fromEntries(texts.map((text, i) => [`${i}.log`, text])));
    let imported = 0;
    for (const i of texts.keys()) {
      const folder = join(root, `recording-${i}`);
      const error = await importLogs({
        paths: [join(root, `${i}.log`)],
        folder,
        sensors: [{ value: 'left' }],
        axes: [{ value: 'y' }],
        anchors: [],
        chair: {},
        onClash: 'refuse',
        print: () => undefined,
        diagnostics: new Diagnostics(),
        signal: new AbortController().signal,
      }).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error) expect(error, texts[i]).toBeInstanceOf(InputError);
      else {
        imported++;
        for (const file of readdirSync(folder))
          expect(readFileSync(join(folder, file), 'utf8'), texts[i]).not.toMatch(/NaN|Infinity/);
      }
    }
    expect(imported).toBeGreaterThan(0);
  });
});
