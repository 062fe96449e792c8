import { canonicalDomain } from '../../formats/verifiers/site-domain.js';
import { invalid } from '../../platform/errors/keyloft-error.js';

const STORED = /^[a-z0-9][a-z0-9._-]{0,252}(:\d{1,5})?$/;

export function domainToStore(domain: string): string {
  const canonical = canonicalDomain(domain);
  if (STORED.test(canonical)) return canonical;
  throw invalid('siteDomain must be a domain name that has an ASCII (xn--) form of up to 253 characters.');
}
