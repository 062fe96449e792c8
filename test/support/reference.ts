import { createHash, createHmac } from 'node:crypto';

// The formats written straight from their descriptions, sharing no code with the product.

export const digest = (algorithm, ...parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash(algorithm)).digest('hex');

export const base64 = (data) => Buffer.from(data).toString('base64');
export const hmac = (secret, data) => createHmac('sha256', secret).update(data).digest('base64');

export const componentToken = (secret, json) => `${base64(json)}.${hmac(secret, json)}`;
export const portalToken = (secret, text) => digest('md5', secret, digest('md5', secret, text));
export const endpointHash = (secret, text) => digest('sha256', text, secret);

/** The JSON of Oracle's published sample token */
export const ORACLE_JSON =
  '{"instanceid":"A4F917DF996D7D780B25386E91D00782F25AF66F7792","signdate":"1445637059917","sitedomain":"service1-tenant1.us.oracle.com","permissions":"SITE_OWNER","entitlements":""}';
export const ORACLE_CLAIMS = JSON.parse(ORACLE_JSON);

export const claimsJson = (signdate, fields = {}) =>
  JSON.stringify({ ...ORACLE_CLAIMS, signdate: String(signdate), permissions: '', ...fields });

const part = (value) =>
  Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)).toString('base64url');

/** Any JWT, sound or not. `sign` gets the signed bytes, and returns the signature's. */
export function jwt(header, claims, sign) {
  const input = `${part(header)}.${part(claims)}`;
  return `${input}.${Buffer.from(sign(Buffer.from(input))).toString('base64url')}`;
}

export const hs256 = (secret) => (input) => createHmac('sha256', secret).update(input).digest();
