import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { concat, of, tap, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { writeRecording } from '../../src/sinks/write-recording.js';
import { tempFolder } from '../support/files.js';

const setup = { anchors: [{ id: 'A1', x: 0, y: 0, z: 2 }], athletes: [{ id: '4' }] };
const rows = of(
  { kind: 'gyro', time: 0.5, athlete: '4', sensor: 'frame', rate: (12.34 * Math.PI) / 180 },
  { time: 1, athlete: '4', x: 1.23456, y: 2 },
);
const write = (folder, source, clocks?) =>
  runPipeline(() => ({ source, sinks: [writeRecording({ folder, setup, clocks })] }));

describe('writeRecording', () => {
  it('writes the tables that have rows, beside the files that a folder holds', async () => {
    const folder = tempFolder({ 'notes.txt': 'mine' });
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    await write(folder, rows, [{ stream: 'gyros', offset: 2 }]);
    expect(readdirSync(folder)).toEqual(['gyros.csv', 'notes.txt', 'recording.json', 'truth.csv']);
    expect(read('gyros.csv')).toBe('time_s,athlete,sensor,rate_deg_s\n0.5,4,frame,12.34\n');
    expect(read('truth.csv')).toBe('time_s,athlete,x_m,y_m,heading_deg\n1,4,1.2346,2,\n');
    expect(JSON.parse(read('recording.json'))).toEqual({
      version: 1,
      ...setup,
      clocks: [{ stream: 'gyros', offset_s: 2 }],
    });
  });

  it('leaves nothing, not even the folders that it made, when the run fails', async () => {
    const root = tempFolder();
    const source = concat(
      rows,
      throwError(() => new Error('broken')),
    );
    await expect(write(join(root, 'a/b'), source)).rejects.toThrow('broken');
    expect(readdirSync(root)).toEqual([]);
  });

  it('does not replace a recording that appears while it writes', async () => {
    const folder = tempFolder();
    const source = rows.pipe(tap(() => writeFileSync(join(folder, 'truth.csv'), 'theirs')));
    await expect(write(folder, source)).rejects.toThrow('There is a recording here already (truth.csv)');
    expect(readdirSync(folder)).toEqual(['truth.csv']);
    expect(readFileSync(join(folder, 'truth.csv'), 'utf8')).toBe('theirs');
  });
});
