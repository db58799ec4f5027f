import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { measureSurvey } from '../../bench/accuracy-survey.js';
import { surveyRecording } from '../../src/commands/survey/from-recording.js';
import { InputError } from '../../src/model/errors.js';
import { openRecording } from '../../src/sources/recording/index.js';
import { runCli } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { CORNER_TO_CORNER, driveFolder, errorsOf } from '../support/survey-drive.js';

const jsonOf = (folder) => readFileSync(join(folder, 'recording.json'), 'utf8');
const marks = { start: 'near-left', end: 'far-right' };
const turnedOver = (sample) => (sample.sensor ? { ...sample, ...MIRRORED[sample.sensor](sample) } : sample);
const MIRRORED = {
  frame: ({ rate }) => ({ rate: -rate }),
  left: () => ({ sensor: 'right' }),
  right: () => ({ sensor: 'left' }),
};

describe('surveyRecording', () => {
  it('gives the layout in a frame of its own, says so, and saves nothing unless asked', async () => {
    const { folder, anchors } = driveFolder();
    const before = jsonOf(folder);
    const survey = await surveyRecording({ folder });
    const { fitted, stated } = errorsOf(survey, anchors);
    expect(fitted).toBeLessThan(2 * stated);
    expect(stated).toBeLessThan(0.35);
    expect(survey).toMatchObject({ frame: 'own', anchors: [{ x: 0, y: 0 }, { y: 0 }, {}, {}] });
    expect(survey.notes).toEqual([expect.stringContaining('"A1" is the origin, x points to "A2"')]);
    expect(survey.warnings).toEqual([expect.stringContaining('not laid on the court')]);
    expect(jsonOf(folder)).toBe(before);
  });

  it.each([[['A2', 'A3']], [['A1', 'A2', 'A4']]])(
    'keeps %j where they are, and saves the others',
    async (known) => {
      const { folder, anchors } = driveFolder({ known, seconds: 60 });
      const survey = await surveyRecording({ folder, save: true });
      const saved = (await openRecording({ folder })).setup;
      expect(survey).toMatchObject({ frame: 'anchors', warnings: [] });
      expect(saved.anchors).toEqual(expect.arrayContaining(anchors.filter(({ id }) => known.includes(id))));
      expect(errorsOf(saved, anchors).direct).toBeLessThan(0.25);
    },
  );

  it('warns of a known anchor that is not where it is said to be', async () => {
    const editSetup = (json) => ({
      ...json,
      anchors: json.anchors.map((each) => (each.id === 'A2' ? { ...each, y: 1 } : each)),
    });
    const { warnings } = await surveyRecording(driveFolder({ known: ['A1', 'A2', 'A3'], editSetup }));
    expect(warnings).toContainEqual(expect.stringContaining('from those places'));
  });

  it('keeps a single known anchor where it is', async () => {
    const { folder, anchors } = driveFolder({ known: ['A2'], seconds: 40 });
    const survey = await surveyRecording({ folder });
    expect(survey.anchors.find(({ id }) => id === 'A2')).toMatchObject({ ...anchors[1], fixed: true });
    expect(errorsOf(survey, anchors).fitted).toBeLessThan(0.5);
  });

  it('finds ranges that are 10 % long, and warns of them', async () => {
    const edit = (sample) => (sample.range ? { ...sample, range: 1.1 * sample.range } : sample);
    const { folder, anchors } = driveFolder({ edit, known: ['A1', 'A3'], seconds: 60 });
    const survey = await surveyRecording({ folder });
    expect(survey.rangeScale).toBeCloseTo(1.1, 1);
    expect(errorsOf(survey, anchors).direct).toBeLessThan(0.3);
    expect(survey.warnings).toEqual([expect.stringMatching(/longer than the wheels say/)]);
  });

  const straight = { starts: [{ athlete: '4', x: 1, y: 5, heading: 0, speed: 1.2, hold: 30 }] };
  it.each([
    ['figures of eight', { seconds: 20, script: straight }],
    ['moves too little', { script: { starts: [{ athlete: '4', hold: 99 }] } }],
    ['needs ranges and wheel data', { gyros: ['frame'] }],
    ['has a range to "A3"', { edit: (sample) => (sample.anchor === 'A3' ? [] : sample) }],
    ['"A3"', { edit: (s) => (s.anchor === 'A3' ? { ...s, range: 5 + ((s.time * 97) % 25) } : s) }],
    [
      'Check the wheel radius',
      { edit: (sample) => (sample.range ? { ...sample, range: 0.75 * sample.range } : sample) },
    ],
    ['mirror image', { known: ['A1', 'A2', 'A3'], edit: turnedOver }],
    ['swapped or misplaced', { known: ['A1', 'A2'], edit: turnedOver }],
    ['has x and y already', { known: ['A1', 'A2', 'A3', 'A4'], seconds: 1 }],
    ['set the frame. Leave out the marks', { known: ['A1'], seconds: 1 }, marks],
    ['whose chair', { athletes: 2, seconds: 1 }, marks],
    [
      'most of the drive is off the court',
      {
        script: {
          ...CORNER_TO_CORNER,
          incidents: [{ kind: 'rest', athlete: '4', time: 60, at: { x: 28, y: 0 } }],
        },
        seconds: 90,
      },
      { start: 'near-right', end: 'near-left' },
    ],
    ['is not parked', {}, marks],
    ['are 28.0 m apart', { script: CORNER_TO_CORNER, seconds: 90 }, { ...marks, end: 'near-right' }],
  ])('refuses, and saves nothing: %s', async (message, options, marks?) => {
    const { folder } = driveFolder({ seconds: 40, ...options });
    const before = jsonOf(folder);
    const error = await surveyRecording({ folder, marks, save: true }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
    expect(jsonOf(folder)).toBe(before);
  });

  it('saves nothing when it is aborted', async () => {
    const { folder } = driveFolder({ seconds: 30 });
    const [before, controller] = [jsonOf(folder), new AbortController()];
    const onProgress = (fraction) => fraction > 0.5 && controller.abort();
    await expect(
      surveyRecording({ folder, save: true, onProgress, signal: controller.signal }),
    ).rejects.toThrow('aborted');
    expect(jsonOf(folder)).toBe(before);
  });
});

describe('wheeltrack survey --from', () => {
  it('lays the anchors on the court by two marks, from IMUs', async () => {
    const { folder, anchors } = driveFolder({ imus: ['frame', 'right'], script: CORNER_TO_CORNER });
    const { code, stdout, stderr } = await runCli([
      'survey',
      '--from',
      folder,
      '--start',
      marks.start,
      '--end',
      marks.end,
    ]);
    expect({ code, stderr }).toEqual({
      code: 0,
      stderr: `Saved the anchors in the recording.json of ${folder}.\n`,
    });
    expect(stdout).toMatch(/^anchor +x m +y m +z m +sd m\nA1 [^]*The two marks lay the anchors on the court/);
    expect(errorsOf((await openRecording({ folder })).setup, anchors).direct).toBeLessThan(0.5);
  });

  it('prints JSON, and saves nothing in a dry run', async () => {
    const { folder } = driveFolder({ seconds: 30, known: ['A1', 'A2'] });
    const before = jsonOf(folder);
    const { stdout } = await runCli(['survey', '--from', folder, '--json', '--dry-run']);
    expect(JSON.parse(stdout)).toMatchObject({
      frame: 'anchors',
      fixed: ['A1', 'A2'],
      uncertainty: [{ sd_m: 0 }, {}, {}, {}],
    });
    expect(jsonOf(folder)).toBe(before);
  });
});

describeWith(['data'], 'tracking with anchors that were surveyed from the motion', () => {
  it.each([
    ['match', 0.06],
    ['labyrinth', 0.04],
    ['plaza', 0.45],
  ])(
    'on %s is within %d m',
    async (name, bound) => {
      expect((await measureSurvey(name)).track).toBeLessThan(bound);
    },
    120_000,
  );
});
