import { realpath, stat } from 'node:fs/promises';
import { createJiti } from 'jiti';
import * as rxjs from 'rxjs';
import { InputError, messageOf } from '../model/errors.js';
import type { Pipeline, PipelineDefinition } from './define-pipeline.js';

const SHAPE = 'End it with `export default definePipeline(() => ({ source, sinks: [...] }))`.';

/** A config file gets this very copy of the library and of RxJS, wherever it is and whatever is installed there. */
async function ownModules(): Promise<Record<string, unknown>> {
  const wheeltrack: unknown = await import(new URL('../index.js', import.meta.url).href);
  return { wheeltrack, rxjs, 'rxjs/operators': await import('rxjs/operators') };
}

/** Puts the config file's name and, where the error tells it, the line before what went wrong in it. */
function located(error: unknown, file: string, realPath: string): InputError {
  if (error instanceof InputError && error.file !== undefined) return error;
  const trace = `${messageOf(error)}\n${error instanceof Error ? (error.stack ?? '') : ''}`;
  const line = /^:(\d+)/.exec(trace.split(realPath).find((part, i) => i > 0 && /^:\d/.test(part)) ?? '')?.[1];
  const [first = ''] = messageOf(error).split('\n');
  const message = first.replace(/^\(0 ?, _\w+\.(\w+)\)/, '$1').trim();
  const cure = /^Cannot find (module|package)/.test(message)
    ? ' Check the name, or install it beside this file.'
    : '';
  return new InputError(message.replace(/\.?$/, '.') + cure, {
    file,
    line: line ? Number(line) : undefined,
    cause: error,
  });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function checkPipeline(pipeline: unknown, file: string): Pipeline<unknown> {
  const refuse = (problem: string): InputError => new InputError(problem, { file });
  if (!isObject(pipeline)) throw refuse(`The pipeline function returned nothing. ${SHAPE}`);
  const { source, sinks } = pipeline;
  if (!rxjs.isObservable(source))
    throw refuse('"source" is not an Observable. Give a source, piped through operators.');
  if (!Array.isArray(sinks)) throw refuse('"sinks" is not a list. Give one such as [consoleSink()].');
  const bad = sinks.findIndex((sink) => !isObject(sink) || typeof sink.open !== 'function');
  if (bad >= 0) throw refuse(`Entry ${bad + 1} of "sinks" is not a sink. Call it, as in consoleSink().`);
  return { source, sinks: sinks as Pipeline<unknown>['sinks'] };
}

/** Loads a TypeScript or JavaScript config file. What goes wrong in it, or in its function, is an `InputError`. */
export async function loadConfig(file: string): Promise<PipelineDefinition<unknown>> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats?.isFile()) {
    const problem = stats ? 'This is a folder, not a config file' : 'There is no such file';
    throw new InputError(`${problem}. \`wheeltrack init\` writes a config to start from.`, { file });
  }
  const path = await realpath(file);
  const jiti = createJiti(path, { virtualModules: await ownModules(), fsCache: false });
  const guarded = async (step: () => unknown): Promise<unknown> => {
    try {
      return await step();
    } catch (error) {
      throw located(error, file, path);
    }
  };
  const definition = await guarded(() => jiti.import(path, { default: true }));
  if (typeof definition !== 'function') throw new InputError(`It exports no pipeline. ${SHAPE}`, { file });
  return async () => checkPipeline(await guarded(definition as () => unknown), file);
}
