import { extname } from 'node:path';
import { InputError } from '../../model/errors.js';

/** Endings that ask for another kind of file, whose programs could not open a page. */
const OTHER_KINDS = /^\.(pdf|csv|xlsx?|ods|docx?|png|jpe?g|svg)$/i;

/** Refuses to hide a page under a name such as `report.pdf`. */
export function requirePagePath(path: string | undefined): void {
  const ending = extname(path ?? '');
  if (!OTHER_KINDS.test(ending)) return;
  throw new InputError(
    `This would be an HTML page, not a ${ending} file. End the name in .html (a browser prints that to PDF), ` +
      'or in .json for the figures.',
    { file: path },
  );
}
