import type { Comparison } from '../../model/comparison.js';
import type { Sink } from '../../runtime/sink.js';
import { openOutput, type OutputOptions } from '../atomic-file.js';
import { requirePagePath } from '../html/page-path.js';
import { comparisonJson } from './json.js';
import { comparisonPage } from './page.js';
import { comparisonText } from './text.js';

const FORMATS = { html: comparisonPage, json: comparisonJson, text: comparisonText };

/** Where a comparison goes, and as what. */
export interface ComparisonOutput extends OutputOptions {
  readonly format: keyof typeof FORMATS;
}

/** Writes a comparison as a page, as JSON or as tables for a terminal. */
export function comparisonSink({ path, format }: ComparisonOutput): Sink<Comparison> {
  if (format === 'html') requirePagePath(path);
  return {
    async open(context) {
      const output = await openOutput(path, context);
      return { ...output, write: (comparison) => output.write(FORMATS[format](comparison)) };
    },
  };
}
