import { hash, randomBytes } from 'node:crypto';
import { isJsonObject } from '../../formats/json.js';

/** The prefix lets secret scanners recognise a leaked key. */
export const generateApiKey = (): string => `klk_${randomBytes(32).toString('base64url')}`;

/** In base64. A lookup by this hash tells nothing about the key through its timing. */
export const hashApiKey = (apiKey: string): string => hash('sha256', apiKey, 'base64');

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
