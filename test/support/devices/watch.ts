import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { Diagnostics, captureSource, collect, runPipeline } from 'wheeltrack';
import { toRadians } from '../../../src/model/units.js';
import { tempFolder } from '../files.js';

const CHAIR = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };

export const SETUP = {
  anchors: [
    { id: 'A1', x: -2, y: -2, z: 2.5 },
    { id: 'A2', x: 30, y: -2, z: 2.5 },
    { id: 'A3', x: 30, y: 17, z: 2.5 },
    { id: 'A4', x: -2, y: 17, z: 2.5 },
  ],
  athletes: [{ id: '4', chair: CHAIR }, { id: '7', chair: CHAIR }, { id: '9' }],
};

export const RADIOS = { A1: 0x6a01, A2: 0x6a02, A3: 0x6a03, A4: 0x6a04 };

/** Resolves with the check's result once that is truthy. */
export const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 5 });

/** Calls a function every so many milliseconds until the test ends. Returns the function that stops it sooner. */
export function every(milliseconds, action) {
  const timer = setInterval(action, milliseconds);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return stop;
}

/** Runs a source until `stop` or the end of the test, and keeps what it emits and reports. */
export function watch(source, sinks = []) {
  const [values, reports] = [[], []];
  const diagnostics = new Diagnostics();
  diagnostics.listen((report) => reports.push(report));
  const keep = { write: (value) => void values.push(value), close() {}, abort() {} };
  const stopping = new AbortController();
  const definition = () => ({ source, sinks: [...sinks, { open: () => keep }] });
  const ended = runPipeline(definition, { diagnostics, signal: stopping.signal });
  const stop = () => {
    stopping.abort();
    return ended;
  };
  ended.catch(() => undefined);
  onTestFinished(() => stop().catch(() => undefined));
  const withCode = (list, code) => list.filter((item) => item.code === code);
  return {
    values,
    reports,
    ended,
    stop,
    /** How often a code was counted. */
    count: (code) =>
      withCode(diagnostics.summary().diagnostics, code).reduce((sum, { count }) => sum + count, 0),
    /** The standing trouble with a code. */
    trouble: (code) => withCode(diagnostics.summary().troubles, code)[0],
    /** The first report with a code. */
    report: (code) => withCode(reports, code)[0],
    /** Resolves once so many more values, of those that pass the filter, have come. */
    more(count, filter = () => true) {
      const start = values.length;
      return until(() => values.slice(start).filter(filter).length >= count);
    },
  };
}

/** Whether each value's time is later than the one before. */
export const rises = (values) => values.every(({ time }, i) => i === 0 || time > values[i - 1].time);

/** What an `imu` sample must hold for three rates in deg/s and three accelerations in m/s². */
export function sixAxes([gx, gy, gz, ax, ay, az]) {
  const values = { gx: toRadians(gx), gy: toRadians(gy), gz: toRadians(gz), ax, ay, az };
  const near = Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 4)]);
  return { kind: 'imu', ...Object.fromEntries(near) };
}

/** Stops a run, and checks that its capture gives the same values at the same times. */
export async function expectSamePlayback(run, path, options) {
  await run.stop();
  expect(run.values.length).toBeGreaterThan(0);
  expect(await collect(captureSource({ path, ...options }))).toEqual(run.values);
}

/** A path for a capture, in a folder that is removed when the test ends. */
export const capturePath = () => join(tempFolder(), 'raw.jsonl');
