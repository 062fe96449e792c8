import { domainToASCII } from 'node:url';

/** What may be given as a domain. It keeps out the "/" and "%" that a URL parser would act on. */
export const SITE_DOMAIN = /^[A-Za-z0-9\u00a1-\uffff][A-Za-z0-9._\u00a1-\uffff-]{0,252}(:\d{1,5})?$/;

const NOT_ASCII = /[\u0080-\uffff]/;

/**
 * The one spelling under which a domain is stored: lower case, and Punycode for other letters. ASCII goes past the
 * URL parser, which would rewrite or refuse names that are already stored, such as `0x7f.1`.
 */
export function canonicalDomain(domain: string): string {
  if (!NOT_ASCII.test(domain) || !SITE_DOMAIN.test(domain)) return domain.toLowerCase();
  return domain.replace(/^[^:]+/, (host) => domainToASCII(host) || host.toLowerCase());
}

export function sameDomain(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase() || canonicalDomain(one) === canonicalDomain(other);
}
