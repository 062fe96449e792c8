import { randomUUID } from 'node:crypto';
import type { Identity } from '../../formats/identities.js';
import { canonicalJson } from '../../formats/json.js';
import type { ProviderSettings } from '../../platform/config/identity-providers.js';
import { invalid, KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { Warning } from '../../platform/http/schemas.js';
import { generateApiKey } from './api-key.js';
import { keyHashOf } from './caller-rows.js';
import type { CallerRow } from './caller.entity.js';
import type { Caller } from './caller.js';
import type { ChangeCallerDto } from './callers.dto.js';

/** One that the caller has already is not judged again, so that a provider which is gone blocks no other change. */
function checkIdentity(
  { provider: name }: Identity,
  at: string,
  by: Caller,
  providers: readonly ProviderSettings[],
): void {
  const provider = providers.find((known) => known.name === name);
  if (!provider) {
    const names = providers.map((known) => known.name).join(', ');
    throw invalid(
      `${at}.provider must be one that the operator has named in KEYLOFT_IDENTITY_PROVIDERS: ${names || 'there is none'}.`,
    );
  }
  if (!by.rights.admin && !provider.claims)
    throw new KeyloftError(
      'forbidden',
      `${at}.provider has no claims of its own, so its tokens may come from outside the company. Only an admin can bind to it.`,
    );
}

/** The caller's row with the identities and the choice of a lasting key that a change names. */
export function withLogins(
  row: CallerRow,
  dto: ChangeCallerDto,
  by: Caller,
  providers: readonly ProviderSettings[],
): CallerRow {
  const before = row.logins ?? { identities: [], keyless: false, salt: randomUUID() };
  const identities =
    dto.identities?.map(({ provider, claims }) => ({ provider, claims })) ?? before.identities;
  const keyless = dto.apiKey === undefined ? before.keyless : !dto.apiKey;
  const known = new Set(before.identities.map((identity) => canonicalJson(identity)));
  const added = identities.filter((identity) => !known.has(canonicalJson(identity)));
  for (const identity of added)
    checkIdentity(identity, `identities[${identities.indexOf(identity)}]`, by, providers);
  const changed = canonicalJson(identities) !== canonicalJson(before.identities);
  // A delegate's identity counts as its own for as long as any of the earlier ones is kept.
  const setBy =
    added.length > 0 && !by.rights.admin
      ? by.name
      : added.length < identities.length
        ? row.identitiesSetBy
        : null;
  return {
    ...row,
    ...(keyless && !before.keyless && withoutKey()),
    logins:
      identities.length > 0 || keyless
        ? { identities, keyless, salt: changed ? randomUUID() : before.salt }
        : null,
    identitiesSetBy: setBy,
  };
}

const withoutKey = (): Partial<CallerRow> => ({
  keyHash: keyHashOf(generateApiKey()),
  ...{
    previousKeyHash: null,
    previousKeyExpiresAt: null,
    keyUsedAt: null,
    previousKeyUsedAt: null,
    keySetBy: null,
  },
});

export const withLoginsEnded = (row: CallerRow): CallerRow => ({
  ...row,
  logins: row.logins && { ...row.logins, salt: randomUUID() },
});

/** A client that knows nothing of logins shows only this beside the empty key. */
export const LOGINS_ENDED: Warning = {
  code: 'logins_ended',
  detail: 'This caller has no lasting API key, so none was made. Its logins have ended, without a grace.',
};

export function loginWarnings({ name, logins }: CallerRow, before: CallerRow): Warning[] {
  if (logins?.keyless && logins.identities.length === 0)
    return [
      {
        code: 'no_credential',
        detail: `${name} has neither an API key nor an identity, so nobody can act as it.`,
      },
    ];
  const detail = `${name} may have a lasting API key again. Rotate it to get one.`;
  return before.logins?.keyless && !logins?.keyless ? [{ code: 'no_api_key_yet', detail }] : [];
}
