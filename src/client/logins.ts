import type { Schemas } from './contract.js';
import { PROVIDER_WAIT_MS, type Transport } from './transport.js';

/** The steps of a login, for a program that takes them itself. Only `explain` needs an API key. */
export class LoginsClient {
  constructor(private readonly api: Transport) {}

  withToken(body: Schemas['LoginRequest']): Promise<Schemas['Login']> {
    return this.api.json('login', { body, waitMs: PROVIDER_WAIT_MS });
  }

  /** Which callers a token matches, and why not the others. */
  explain(body: Schemas['LoginQuestion']): Promise<Schemas['LoginExplanation']> {
    return this.api.json('login.explain', { body, waitMs: PROVIDER_WAIT_MS });
  }

  providers(): Promise<Schemas['SignInProviders']> {
    return this.api.json('login.providers');
  }

  start(body: Schemas['SignInStart']): Promise<Schemas['SignIn']> {
    return this.api.json('login.start', { body });
  }

  finish(body: Schemas['SignInFinish']): Promise<Schemas['SignedIn']> {
    return this.api.json('login.finish', { body });
  }
}
