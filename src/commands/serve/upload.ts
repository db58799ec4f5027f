import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, rmSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UPLOAD_LIMITS } from '../../format/club-messages.js';
import { InputError, codeOf } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { RequestError, bodyOf } from './http.js';

const MAX_DEPTH = 10;
/** What leads out of a folder on some system, or names a device on Windows. */
const UNSAFE =
  process.platform === 'win32'
    ? /^[. ]*$|[\\:\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu
    : /^[. ]*$|[\\\p{Cc}]/u;

const TOO_MUCH = `One import takes at most ${UPLOAD_LIMITS.bytes / 1e9} GB in ${UPLOAD_LIMITS.files} files. Use \`wheeltrack import\` for more.`;

/** The logs of one import, as they arrive in an empty folder. */
export class Upload {
  readonly id = randomUUID();
  #bytes = 0;
  #files = 0;

  constructor(readonly folder: string) {}

  /** Saves a request's body under its path, since the names of logs and their folders tell whose they are. */
  async receive(name: string, request: IncomingMessage): Promise<void> {
    const parts = name.split('/');
    if (parts.length > MAX_DEPTH || parts.some((part) => UNSAFE.test(part) || Buffer.byteLength(part) > 255))
      throw new InputError(`${quote(name)} cannot be the name of a file. Rename it.`);
    const announced = Number(request.headers['content-length'] ?? 0);
    if (++this.#files > UPLOAD_LIMITS.files || this.#bytes + announced > UPLOAD_LIMITS.bytes)
      throw new RequestError(413, TOO_MUCH);
    const path = join(this.folder, ...parts);
    try {
      mkdirSync(dirname(path), { recursive: true });
      await pipeline(this.#counted(request), createWriteStream(path, { flags: 'wx' }));
    } catch (error) {
      if (codeOf(error) === 'EEXIST' || codeOf(error) === 'ENOTDIR')
        throw new InputError(`Two files are named ${quote(name)}. Put them in folders of their own.`);
      // Half a log would be imported as a whole one.
      rmSync(path, { force: true });
      throw error;
    }
  }

  async *#counted(request: IncomingMessage): AsyncGenerator<Buffer> {
    for await (const chunk of bodyOf(request)) {
      if ((this.#bytes += chunk.length) > UPLOAD_LIMITS.bytes) throw new RequestError(413, TOO_MUCH);
      yield chunk;
    }
  }
}
