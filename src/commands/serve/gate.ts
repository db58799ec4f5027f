import os from 'node:os';
import { InputError } from '../../model/errors.js';
import { isLoopback, refusalOf, type AccessRequest, type Refusal } from '../../net/access.js';
import { exposureOf, randomToken, type Exposure } from '../../net/exposure.js';

/** Where a club's server listens, and its two secrets. */
export interface GateOptions {
  /** Default `127.0.0.1`. */
  readonly host?: string | undefined;
  /** Allows everything. Default: none on loopback, and a random one on the network. */
  readonly token?: string | undefined;
  /** Allows only the live court. Default: a random one, where there is a token to control. */
  readonly watchToken?: string | undefined;
}

/** Tells who may watch and who may control. */
export class Gate {
  readonly control: Exposure;
  /** Undefined where everyone who can connect may control. */
  readonly watch: Exposure | undefined;

  constructor({ host, token, watchToken }: GateOptions) {
    if (token !== undefined && token === watchToken)
      throw new InputError(
        '--token and --watch-token are the same, so whoever watches could control. Change one.',
      );
    const isOpen = token === undefined && watchToken === undefined && isLoopback(host ?? 'localhost');
    this.control = exposureOf({ host, token: isOpen ? undefined : (token ?? randomToken()) }, os);
    this.watch = isOpen ? undefined : exposureOf({ host, token: watchToken ?? randomToken() }, os);
  }

  mayControl(request: AccessRequest): boolean {
    return refusalOf(request, this.control.policy()) === undefined;
  }

  /** Why a request may not even watch, if so. */
  refusalOf(request: AccessRequest): Refusal | undefined {
    return this.mayControl(request) ? undefined : refusalOf(request, (this.watch ?? this.control).policy());
  }
}
