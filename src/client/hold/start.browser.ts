import { KeyloftError } from '../client-error.js';
import type { Kind } from '../contract.js';
import type { Transport } from '../transport.js';
import type { HoldOptions, LocalVerifier } from './held.js';

/** A bundle for browsers gets this file in place of start.ts, and so none of Node's modules. */
export const startHolding: (
  api: Transport,
  kind: Kind,
  name: string,
  options: HoldOptions,
) => Promise<LocalVerifier> = () =>
  Promise.reject(
    new KeyloftError('invalid_request', 'hold() needs node:crypto, and this bundle is for a browser.'),
  );
