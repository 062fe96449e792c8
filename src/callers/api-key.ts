import { hash, randomBytes } from 'node:crypto';

/** The prefix lets secret scanners recognise a leaked key. */
export const generateApiKey = (): string => `klk_${randomBytes(32).toString('base64url')}`;

/** In base64. A lookup by this hash tells nothing about the key through its timing. */
export const hashApiKey = (apiKey: string): string => hash('sha256', apiKey, 'base64');
