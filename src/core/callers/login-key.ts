import { hash } from 'node:crypto';
import { canonicalJson } from '../../formats/json.js';
import { audienceOf, type ProviderSettings } from '../../platform/config/identity-providers.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { Sealer } from '../../platform/sealing/sealer.js';
import type { CallerRow } from './caller.entity.js';
import { Caller } from './caller.js';
import type { Credential } from './credential.js';

// A login's key is stored nowhere. It is the prefix of every API key, and then in base64url a MAC and what it says.

const PREFIX = 'klk_';
const MAC_BYTES = 32;
const MAX_LENGTH = 2048;

export const PROGRAM_LOGIN_MS = 15 * 60_000;
export const PERSON_LOGIN_MS = 8 * 3_600_000;

type Says = [caller: string, provider: string, sub: string, email: string | null, until: number];

/** So the key ends with a change to its provider's settings, to its caller's salt, or to the root key. */
const macText = (says: string, provider: ProviderSettings, { logins }: Caller): string =>
  canonicalJson([
    'login',
    says,
    provider.issuer,
    audienceOf(provider),
    provider.claims ?? null,
    logins?.salt ?? null,
  ]);

export const lifetimeOf = ({ clientId }: ProviderSettings): number =>
  clientId ? PERSON_LOGIN_MS : PROGRAM_LOGIN_MS;

export class LoginKey implements Credential {
  /** All logins of a caller count as one key in the record of last uses. */
  readonly hash: string;
  usedAt = 0;
  unused = false;
  readonly until: number;

  constructor(
    readonly caller: Caller,
    readonly who: { subject: string; email?: string },
    private readonly end: number,
    /** A key that ends further ahead than this was made by a wrong clock. */
    readonly lifetimeMs: number,
  ) {
    this.hash = hash('sha256', `login ${caller.name}`, 'base64');
    this.until = Math.min(end, caller.expiresAt?.getTime() ?? Infinity);
  }

  /** Whether its end lies no further ahead than a login lasts. */
  isDatedRightly(now: number): boolean {
    return this.end <= now + this.lifetimeMs + 60_000;
  }

  ended(): KeyloftError {
    return new KeyloftError('unauthorized', 'The login has ended. Log in again.');
  }

  asStored(row: CallerRow): LoginKey | undefined {
    const same = row.logins !== null && row.logins.salt === this.caller.logins?.salt;
    return same ? new LoginKey(new Caller(row), this.who, this.end, this.lifetimeMs) : undefined;
  }
}

export function makeLoginKey(
  sealer: Sealer,
  caller: Caller,
  provider: ProviderSettings,
  { sub, email }: { sub: string; email?: string },
  until: number,
): string {
  const says = JSON.stringify([caller.name, provider.name, sub, email ?? null, until] satisfies Says);
  return (
    PREFIX +
    Buffer.concat([sealer.mac(macText(says, provider, caller)), Buffer.from(says)]).toString('base64url')
  );
}

/** A lasting key has 43 characters after its prefix. */
export const mayBeLoginKey = (text: string): boolean =>
  text.length > PREFIX.length + 43 && text.length <= MAX_LENGTH && text.startsWith(PREFIX);

/** Only the two names are read before the MAC holds, and only to find what it covers. */
export function openLoginKey(
  text: string,
  sealer: Sealer,
  providers: readonly ProviderSettings[],
  callerNamed: (name: string) => Caller | undefined,
): LoginKey | undefined {
  const bytes = Buffer.from(text.slice(PREFIX.length), 'base64url');
  if (PREFIX + bytes.toString('base64url') !== text) return undefined;
  const says = bytes.subarray(MAC_BYTES).toString();
  const [, callerName = '', providerName] = /^\["([\w-]+)","([\w-]+)",/.exec(says) ?? [];
  const [caller, provider] = [callerNamed(callerName), providers.find(({ name }) => name === providerName)];
  if (
    !caller?.logins ||
    !provider ||
    !sealer.macHolds(macText(says, provider, caller), bytes.subarray(0, MAC_BYTES))
  )
    return undefined;
  const [, , sub, email, until] = JSON.parse(says) as Says;
  return new LoginKey(
    caller,
    { subject: `${provider.name}:${sub}`, ...(email !== null && { email }) },
    until,
    lifetimeOf(provider),
  );
}
