import { hash, randomBytes } from 'node:crypto';

/** The prefix lets secret scanners recognise a leaked key. */
export const generateApiKey = (): string => `klk_${randomBytes(32).toString('base64url')}`;

/** In base64. A lookup by this hash tells nothing about the key through its timing. */
export const hashApiKey = (apiKey: string): string => hash('sha256', apiKey, 'base64');

const GENERATED = /klk_[\w-]{43}/i;
const SHORTEST = 32;

/** The first field of a request that holds an API key. A `secret` may be anything, since it is sealed. */
export function fieldWithApiKey(
  value: unknown,
  isKnown: (text: string) => boolean,
  field = '',
): string | undefined {
  if (typeof value === 'string')
    return value.length >= SHORTEST && (GENERATED.test(value) || isKnown(value.trim())) ? field : undefined;
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return undefined;
  for (const [name, part] of Object.entries(value)) {
    const found =
      name === 'secret' ? undefined : fieldWithApiKey(part, isKnown, Array.isArray(value) ? field : name);
    if (found !== undefined) return found;
  }
  return undefined;
}
