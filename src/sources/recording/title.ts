import { basename, resolve } from 'node:path';
import type { Recording } from './index.js';

/** What heads a page about a recording: its name, or else its folder's. */
export function titleOf({ setup: { name }, folder }: Recording): string {
  return name?.trim() ? name : basename(resolve(folder));
}
