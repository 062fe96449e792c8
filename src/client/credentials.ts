import { KeyloftError } from './client-error.js';
import type { Schemas } from './contract.js';
import { tokenSource, type IdentityOptions } from './identity-token.js';

/** A key is not used for its last seconds, which a waiting call might outlast. */
const MARGIN_MS = 30_000;
/** However busy a program is, a login that fails is tried no more often than this. */
const PAUSE_MS = 1000;

/** An API key, as the headers of a call without a body and of one with JSON */
export interface Signed {
  plain: Record<string, string>;
  json: Record<string, string>;
}

function signed(apiKey?: string): Signed {
  const plain: Signed['plain'] = apiKey ? { authorization: `Bearer ${apiKey}` } : {};
  return { plain, json: { ...plain, 'content-type': 'application/json' } };
}

export const UNSIGNED = signed();

export interface Credentials {
  /** It is a promise only while a login must come first. */
  current(): Signed | Promise<Signed>;
  /** Keyloft refused these headers. True if `current` may give better ones. */
  refused(used: Signed): boolean;
}

type LogIn = (request: Schemas['LoginRequest']) => Promise<Schemas['Login']>;

/** One clock stands still while the machine sleeps and the other can be set back, so the one that has gone further counts. */
function stopwatch(): () => number {
  const [steady, wall] = [performance.now(), Date.now()];
  return () => Math.max(performance.now() - steady, Date.now() - wall);
}

/** Logs in when a call needs it, and again beside the calls of a key's last third. It sets no timer for that. */
class LoginCredentials implements Credentials {
  #key: { signed: Signed; age: () => number; renewAt: number; endAt: number } | undefined;
  #failure: { error: Error; age: () => number } | undefined;
  #pending: Promise<Signed> | undefined;
  #sinceRefusal: (() => number) | undefined;

  constructor(private readonly logIn: () => Promise<Schemas['Login']>) {}

  current(): Signed | Promise<Signed> {
    const key = this.#key;
    const age = key?.age() ?? 0;
    if (!key || age >= key.endAt) return this.renew();
    if (age >= key.renewAt && !this.#pending) this.renew().catch(() => undefined);
    return key.signed;
  }

  refused(used: Signed): boolean {
    if (this.#key?.signed !== used) return true;
    // A node that refuses every login's key must not get a login for each call.
    if (this.#sinceRefusal && this.#sinceRefusal() < PAUSE_MS) return false;
    [this.#key, this.#sinceRefusal] = [undefined, stopwatch()];
    return true;
  }

  private renew(): Promise<Signed> {
    if (this.#failure && this.#failure.age() < PAUSE_MS) return Promise.reject(this.#failure.error);
    return (this.#pending ??= this.obtain().finally(() => (this.#pending = undefined)));
  }

  private async obtain(): Promise<Signed> {
    const age = stopwatch();
    try {
      const { apiKey, lifetimeSeconds } = await this.logIn();
      const lifetime = lifetimeSeconds * 1000;
      const endAt = lifetime - Math.min(MARGIN_MS, lifetime / 4);
      this.#key = { signed: signed(apiKey), age, renewAt: (lifetime * 2) / 3, endAt };
      return this.#key.signed;
    } catch (error) {
      this.#failure = { error: error as Error, age: stopwatch() };
      throw error;
    }
  }
}

export function credentialsFor(options: IdentityOptions & { apiKey?: string }, logIn: LogIn): Credentials {
  const { caller, identityToken, identityTokenFile } = options;
  const apiKey = options.apiKey?.trim();
  if (!identityToken && !identityTokenFile) {
    if (caller && !apiKey)
      throw new KeyloftError('invalid_request', 'caller needs identityTokenFile or identityToken.');
    // fetch would refuse such a key too, but with the key in its message.
    if (apiKey && !/^[!-~]+$/.test(apiKey))
      throw new KeyloftError('unauthorized', 'An API key holds only printable ASCII, and no space.');
    const lasting = signed(apiKey);
    return { current: () => lasting, refused: () => false };
  }
  if (apiKey || (identityToken && identityTokenFile))
    throw new KeyloftError(
      'invalid_request',
      'Give only one of apiKey, identityTokenFile and identityToken.',
    );
  if (!caller)
    throw new KeyloftError('invalid_request', 'An identity token needs caller, the name to log in as.');
  if (identityToken && typeof identityToken !== 'function')
    throw new KeyloftError(
      'invalid_request',
      'identityToken must be a function, so that each login gets a fresh token.',
    );
  const token = tokenSource(options);
  return new LoginCredentials(async () => logIn({ caller, token: await token() }));
}
