import { describe, expect, it } from 'vitest';
import { surveyRecording } from '../../src/commands/survey/from-recording.js';
import { Random } from '../../src/math/random.js';
import { rms } from '../../src/math/statistics.js';
import { InputError } from '../../src/model/errors.js';
import { CORNER_TO_CORNER, driveFolder, errorsOf } from '../support/survey-drive.js';

const SEEDS = Array.from({ length: 8 }, (_, k) => 101 + k);
const marks = { start: 'near-left', end: 'far-right' };

function scattered(seed) {
  const random = new Random(seed);
  return Array.from({ length: 3 + (seed % 6) }, (_, k) => ({
    id: `A${k}`,
    x: random.uniform(-4, 32),
    y: random.uniform(-4, 19),
    z: random.uniform(1, 5),
  }));
}

/** Each case, and how many of the seeds may be refused. */
const CASES = {
  'three gyros': [() => ({}), 0],
  'two wheel gyros': [() => ({ gyros: ['left', 'right'] }), 0],
  'one wheel IMU': [() => ({ imus: ['right'] }), 0],
  'two IMUs and marks': [() => ({ imus: ['frame', 'right'], script: CORNER_TO_CORNER, marks }), 0],
  'two known anchors': [() => ({ known: ['A1', 'A2'] }), 0],
  'scattered anchors': [(seed) => ({ court: 'basketball', anchors: scattered(seed) }), 0],
  'few, noisy ranges': [() => ({ rangeRate: 1, noise: 2, seconds: 180 }), 2],
  'many short ranges': [() => ({ script: { radio: { shortShare: 0.1 } } }), 0],
  'a drive of 15 s': [() => ({ seconds: 15 }), 8],
  'one straight line': [
    () => ({
      seconds: 20,
      script: { starts: [{ athlete: '4', x: 1, y: 5, heading: 0, speed: 1.2, hold: 30 }] },
    }),
    8,
  ],
};

describe('a survey from motion', () => {
  it.each(Object.entries(CASES))(
    'is refused or within its stated error with %s',
    async (name, [optionsFor, mayRefuse]) => {
      const results = [];
      for (const seed of SEEDS) {
        const { marks, ...options } = optionsFor(seed);
        const { folder, anchors } = driveFolder({ seed, ...options });
        try {
          const survey = await surveyRecording({ folder, marks });
          const { direct, fitted, stated } = errorsOf(survey, anchors);
          results.push({ error: survey.frame === 'own' ? fitted : direct, stated });
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
      const [error, stated] = ['error', 'stated'].map((key) =>
        rms(results.map((result) => result[key])).toFixed(2),
      );
      console.log(`${name}: ${results.length} of ${SEEDS.length} placed, ${error} m off, stated ${stated} m`);
      expect(SEEDS.length - results.length).toBeLessThanOrEqual(mayRefuse);
      expect(results.filter((result) => result.error > 3 * result.stated)).toEqual([]);
    },
    120_000,
  );
});
