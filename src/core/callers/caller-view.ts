import { etagOf, tagged } from '../../platform/http/etags.js';
import { describedIn } from '../../platform/http/labels.js';
import { NO_GRACE, type CallerRow } from './caller.entity.js';
import type { CallerView } from './callers.dto.js';

const loginsIn = ({ logins }: CallerRow): Pick<CallerView, 'identities' | 'hasApiKey'> => ({
  identities: logins?.identities ?? [],
  hasApiKey: !logins?.keyless,
});

export function editableIn(row: CallerRow): object {
  const { grants, expiresAt, ratePerSecond } = row;
  return { grants, expiresAt, ratePerSecond, ...describedIn(row), ...loginsIn(row) };
}

export const callerTag = (row: CallerRow): string => etagOf(row.createdAt, row.name, editableIn(row));

export function viewOf(row: CallerRow, now: number): CallerView {
  const hadGrace = row.previousKeyExpiresAt !== null && row.previousKeyExpiresAt > NO_GRACE;
  const view = {
    name: row.name,
    grants: row.grants,
    ...describedIn(row),
    ...loginsIn(row),
    expiresAt: row.expiresAt?.toISOString() ?? null,
    expired: (row.expiresAt?.getTime() ?? Infinity) <= now,
    ratePerSecond: row.ratePerSecond,
    previousKeyExpiresAt: (hadGrace && row.previousKeyExpiresAt?.toISOString()) || null,
    createdAt: row.createdAt.toISOString(),
    lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
    keyLastUsedAt: row.keyUsedAt?.toISOString() ?? null,
    previousKeyLastUsedAt: (hadGrace && row.previousKeyUsedAt?.toISOString()) || null,
  };
  return tagged(view, callerTag(row));
}
