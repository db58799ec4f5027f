import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { updateRecording } from '../../src/commands/update-recording.js';
import { tempFolder } from '../support/files.js';

const TEXT = `{
  "version": 1,
  "own": 1.50, // mine
  "Anchors": [
    { "id": 1, "z": 2 }, /* by the door */
  ],
  "name": "Old",
\u00a0\u00a0"athletes": [{ "id": "4" }],
}
`.replaceAll('\n', '\r\n');

function recording() {
  const folder = tempFolder({ 'recording.json': TEXT });
  return { folder, text: () => readFileSync(join(folder, 'recording.json'), 'utf8') };
}

describe('updateRecording', () => {
  it.each([
    [[[['name'], 'New']], '"Old"', '"New"'],
    [
      [
        [['anchors', { id: '1' }, 'x'], 3],
        [['anchors', { id: '1' }, 'y'], 4],
      ],
      '"z": 2 }',
      '"z": 2, "x": 3, "y": 4 }',
    ],
    [[[['athletes', { id: '4' }, 'tag', 'z'], 0.5]], '{ "id": "4" }', '{ "id": "4", "tag": { "z": 0.5 } }'],
    [
      [[['athletes', { id: '5' }, 'team'], 'away']],
      '{ "id": "4" }',
      '{ "id": "4" }, { "id": "5", "team": "away" }',
    ],
    [
      [[['clocks'], [{ stream: 'gyros', offset_s: 1 }]]],
      '}],',
      '}],\r\n"clocks": [\r\n  { "stream": "gyros", "offset_s": 1 }\r\n],',
    ],
    [[[['name'], undefined]], '\r\n  "name": "Old",', ''],
  ])('changes only what it is asked to: %j', async (edits, before, after) => {
    const { folder, text } = recording();
    const result = await updateRecording(
      folder,
      edits.map(([path, value]) => ({ path, value })),
    );
    expect(text()).toBe(TEXT.replace(before, after));
    expect(result.changed).toBe(true);
  });

  it('keeps the comments around what it removes', async () => {
    const { folder, text } = recording();
    await updateRecording(folder, [{ path: ['anchors'], value: undefined }]);
    expect(text()).toContain('"own": 1.50, // mine\r\n  "name"');
  });

  it('writes nothing that would not open, and nothing when there is no change', async () => {
    const { folder, text } = recording();
    await expect(updateRecording(folder, [{ path: ['court'], value: 'squash' }])).rejects.toThrow(
      /court must be/,
    );
    expect(await updateRecording(folder, [{ path: ['clocks'], value: undefined }])).toMatchObject({
      changed: false,
    });
    expect([text(), readdirSync(folder)]).toEqual([TEXT, ['recording.json']]);
  });

  it('loses neither of two updates that start together', async () => {
    const { folder, text } = recording();
    await Promise.all([
      updateRecording(folder, [{ path: ['name'], value: 'New' }]),
      updateRecording(folder, [{ path: ['court'], value: 'rugby' }]),
    ]);
    expect(text()).toMatch(/"New"[^]*"rugby"/);
  });
});
