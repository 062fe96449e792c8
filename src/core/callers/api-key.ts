import { hash, randomBytes } from 'node:crypto';
import { isJsonObject } from '../../formats/json.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { isWatched, type CallerRow } from './caller.entity.js';
import { Caller } from './caller.js';
import type { Credential } from './credential.js';

/** The prefix lets secret scanners recognise a leaked key. */
export const generateApiKey = (): string => `klk_${randomBytes(32).toString('base64url')}`;

/** In base64. A lookup by this hash tells nothing about the key through its timing. */
export const hashApiKey = (apiKey: string): string => hash('sha256', apiKey, 'base64');

/** One of a caller's lasting keys, as a node holds it. */
export class ApiKey implements Credential {
  /** Its last use on this node */
  usedAt = 0;

  constructor(
    readonly caller: Caller,
    /** In base64 */
    readonly hash: string,
    readonly until: number,
    private readonly newest: boolean,
    /** True for a caller's newest key while no use of it is on record */
    public unused = false,
  ) {}

  ended(): KeyloftError {
    return new KeyloftError(
      'unauthorized',
      this.newest
        ? 'The API key has expired. An admin can extend it with "keyloft caller update --expires-at".'
        : "The API key has expired, since it was replaced. Use the caller's newest one.",
    );
  }

  asStored(row: CallerRow): ApiKey | undefined {
    return apiKeysOf(row).find((key) => key.hash === this.hash);
  }
}

/** The newest key, and the one before it. Both lead to one caller, and so share its rate. */
export function apiKeysOf(row: CallerRow): ApiKey[] {
  const caller = new Caller(row);
  const until = row.expiresAt?.getTime() ?? Infinity;
  const unused = row.keyUsedAt === null || !isWatched(row);
  const newest = new ApiKey(caller, row.keyHash.toString('base64'), until, true, unused);
  if (!row.previousKeyHash) return [newest];
  const graceEnd = Math.min(until, row.previousKeyExpiresAt?.getTime() ?? 0);
  return [newest, new ApiKey(caller, row.previousKeyHash.toString('base64'), graceEnd, false)];
}

const GENERATED = /klk_[\w-]{43}/i;
const SHORTEST = 32;

function findApiKey(value: unknown, isKey: (text: string) => boolean, field: string): string | undefined {
  if (typeof value === 'string') return isKey(value) ? field : undefined;
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return undefined;
  for (const [name, part] of Object.entries(value)) {
    // The names in a map, such as an endpoint's defaults, are stored too.
    const found = isKey(name) ? field : findApiKey(part, isKey, Array.isArray(value) ? field : name);
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * The first field that holds an API key, in the parts of a request. A part's own `secret` may be anything, since it is
 * sealed. One that lies deeper, as in an endpoint's defaults, is stored plain.
 */
export function fieldWithApiKey(parts: unknown[], isKnown: (text: string) => boolean): string | undefined {
  const isKey = (text: string): boolean =>
    text.length >= SHORTEST && (GENERATED.test(text) || isKnown(text.trim()));
  const plain = parts.map((part) =>
    isJsonObject(part) && !Buffer.isBuffer(part) ? { ...part, secret: undefined } : part,
  );
  return findApiKey(plain, isKey, 'body');
}
