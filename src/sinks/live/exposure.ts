import type { ExposureOptions } from '../../net/exposure.js';

/** Where a sink's server listens and whom it lets in. */
export interface ServerOptions extends ExposureOptions {
  /** 0 takes any free port. Default: the sink's usual port or, if that is busy, a free one. */
  readonly port?: number | undefined;
}
