import { join } from 'node:path';

/** The public recordings and device files. Their licences keep them out of this repository. */
export const DATA = process.env.WHEELTRACK_DATA ?? join(import.meta.dirname, '../../shared/data');
