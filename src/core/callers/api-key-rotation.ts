import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { Warning } from '../../platform/http/schemas.js';
import { isWatched, NO_GRACE, type CallerRow } from './caller.entity.js';

const UNUSED_KEY_REPLACED = {
  code: 'unused_api_key_replaced',
  detail:
    'Nobody had used the API key from the last rotation, so the new one replaces it. The key before it stays in its grace, which now ends as this call asked.',
};

const GRACE_CUT_SHORT = {
  code: 'old_api_key_ended',
  detail: 'The API key from before the last rotation was still in its grace, and has stopped working.',
};

/** The caller with a new API key. One earlier key can be in its grace, and that is the newest which has been used. */
export function withNewKey(
  row: CallerRow,
  { keyHash, watched }: { keyHash: Buffer; watched: boolean },
  graceSeconds: number,
  now: Date,
): { next: CallerRow; warnings: Warning[] } {
  const fresh = {
    ...row,
    keyHash,
    keyUsedAt: null,
    watchedKeyHash: watched ? keyHash : null,
    rotatedAt: now,
  };
  if (graceSeconds === 0) {
    const previousKeyHash = (row.keyUsedAt === null && row.previousKeyHash) || row.keyHash;
    return {
      next: { ...fresh, previousKeyHash, previousKeyExpiresAt: NO_GRACE, previousKeyUsedAt: null },
      warnings: [],
    };
  }
  const previousKeyExpiresAt = new Date(now.getTime() + graceSeconds * 1000);
  const inGrace = row.previousKeyExpiresAt !== null && row.previousKeyExpiresAt > now;
  if (inGrace && row.keyUsedAt === null && !isWatched(row)) {
    throw new KeyloftError(
      'key_in_use',
      `${row.name} has two API keys, and version 0.1.0 kept no record of which is deployed. Make one call with the newer key on an upgraded node, or wait for the older one's grace to end. A rotation without a grace ends both.`,
    );
  }
  // As when the answer to the last rotation was lost.
  if (inGrace && row.keyUsedAt === null)
    return { next: { ...fresh, previousKeyExpiresAt }, warnings: [UNUSED_KEY_REPLACED] };
  return {
    next: { ...fresh, previousKeyHash: row.keyHash, previousKeyExpiresAt, previousKeyUsedAt: row.keyUsedAt },
    warnings: inGrace ? [GRACE_CUT_SHORT] : [],
  };
}
