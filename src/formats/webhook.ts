import { randomUUID } from 'node:crypto';
import { decodeBase64, decodeHex, sameDigest } from './encodings.js';
import { Secret, type SecretInput } from './secret.js';

export const WEBHOOK_FORMATS = ['standard', 'stripe', 'github', 'slack', 'shopify'] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

/** By name, in any letter case. Node's `request.headers` is one. */
export type WebhookHeaders = Record<string, unknown>;

/** What a signature covers beside the body. A format that lacks one of these ignores it. */
export interface WebhookStamp {
  id?: string;
  /** Unix seconds, as they were written */
  timestamp?: string;
}

/** Nothing in it is to be trusted before one of the signatures holds. */
export interface WebhookSeal extends WebhookStamp {
  signatures: Buffer[];
}

interface Layout {
  /** The headers' names, as the vendor spells them */
  signature: string;
  id?: string;
  timestamp?: string;
  /** What comes before the body. A format that has none cannot stop a replay. */
  prefix?: (stamp: Required<WebhookStamp>) => string;
  encoding: 'base64' | 'hex';
  /** What stands before each signature */
  label: string;
  /** Between several signatures, if it can carry them */
  separator?: string;
}

export const LAYOUTS: Record<WebhookFormat, Layout> = {
  standard: {
    id: 'webhook-id',
    timestamp: 'webhook-timestamp',
    signature: 'webhook-signature',
    prefix: ({ id, timestamp }) => `${id}.${timestamp}.`,
    encoding: 'base64',
    label: 'v1,',
    separator: ' ',
  },
  stripe: {
    signature: 'Stripe-Signature',
    prefix: ({ timestamp }) => `${timestamp}.`,
    encoding: 'hex',
    label: 'v1=',
    separator: ',',
  },
  github: { signature: 'X-Hub-Signature-256', encoding: 'hex', label: 'sha256=' },
  slack: {
    timestamp: 'X-Slack-Request-Timestamp',
    signature: 'X-Slack-Signature',
    prefix: ({ timestamp }) => `v0:${timestamp}:`,
    encoding: 'hex',
    label: 'v0=',
  },
  shopify: { signature: 'X-Shopify-Hmac-Sha256', encoding: 'base64', label: '' },
};

export const SECRET_PREFIX = 'whsec_';

/** With a dot, the id could take in the timestamp, and the body's start could pass for it. */
export const WEBHOOK_ID = /^[!-\-/-~]{1,255}$/;

export const BAD_ID = 'id must be up to 255 printable ASCII characters, with no dot or space.';

export const MAX_SIGNATURES = 64;

/** The HMAC's key: for `standard` the base64 after `whsec_`, decoded, and otherwise the text itself. */
export function webhookKey(format: WebhookFormat, secret: SecretInput): Secret | undefined {
  if (format !== 'standard') return Secret.from(secret);
  const bytes = decodeBase64(
    Secret.from(secret)
      .expose()
      .toString()
      .replace(/^whsec_/, ''),
  );
  return bytes?.length ? Secret.from(bytes) : undefined;
}

/** An HMAC that waits for the body. */
export function startWebhookHmac(
  format: WebhookFormat,
  key: Secret,
  { id = '', timestamp = '' }: WebhookStamp,
): ReturnType<Secret['startHmacSha256']> {
  const { prefix } = LAYOUTS[format];
  return prefix ? key.startHmacSha256().update(prefix({ id, timestamp })) : key.startHmacSha256();
}

/** `digest` is in base64. */
export const sealHolds = ({ signatures }: WebhookSeal, digest: string): boolean =>
  signatures.some((signature) => sameDigest(signature, digest, 'base64'));

/** The headers for a body, with a signature under each key. */
export function webhookHeaders(
  format: WebhookFormat,
  keys: readonly Secret[],
  stamp: Required<WebhookStamp>,
  body: string | Uint8Array,
): Record<string, string> {
  const { signature, id, timestamp, label, encoding, separator } = LAYOUTS[format];
  const signatures = keys.map(
    (key) => label + startWebhookHmac(format, key, stamp).update(body).digest(encoding),
  );
  const headers: Record<string, string> = {};
  if (id) headers[id] = stamp.id;
  if (timestamp) headers[timestamp] = stamp.timestamp;
  headers[signature] = (format === 'stripe' ? `t=${stamp.timestamp},` : '') + signatures.join(separator);
  return headers;
}

/** A header's one value. Svix spells the standard's headers with its own name. */
export function headerIn(headers: WebhookHeaders, name: string): string | undefined {
  const wanted = name.toLowerCase();
  let value: unknown;
  for (const key in headers) {
    if (key.length !== wanted.length || key.toLowerCase() !== wanted) continue;
    const given = headers[key];
    for (const one of Array.isArray(given) ? (given as unknown[]) : [given]) {
      value ??= one;
      if ((one ?? value) !== value) return undefined;
    }
  }
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'number') return String(value);
  return (value ?? null) === null && wanted.startsWith('webhook-')
    ? headerIn(headers, wanted.replace('webhook', 'svix'))
    : undefined;
}

/** `header` stands in for the signature's header, if given. Signatures of other versions are passed over. */
export function readSeal(
  format: WebhookFormat,
  headers: WebhookHeaders,
  header?: string,
): WebhookSeal | 'too many' | undefined {
  const layout = LAYOUTS[format];
  const { label, separator, encoding } = layout;
  const value = header ?? headerIn(headers, layout.signature) ?? '';
  const items = separator && value.includes(separator) ? value.split(separator, MAX_SIGNATURES + 2) : [value];
  if (items.length > MAX_SIGNATURES + Number(format === 'stripe')) return 'too many';
  const signatures: Buffer[] = [];
  const times: string[] = [];
  for (const spaced of items) {
    const item = spaced.trim();
    if (item.startsWith('t=')) times.push(item.slice(2));
    const bytes = item.startsWith(label)
      ? (encoding === 'hex' ? decodeHex : decodeBase64)(item.slice(label.length))
      : undefined;
    if (bytes?.length === 32) signatures.push(bytes);
  }
  const id = layout.id && headerIn(headers, layout.id);
  const timestamp =
    format === 'stripe' ? times.join() : layout.timestamp && headerIn(headers, layout.timestamp);
  const sound =
    signatures.length > 0 &&
    (!layout.id || WEBHOOK_ID.test(id ?? '')) &&
    (!layout.prefix || /^\d{1,15}$/.test(timestamp ?? ''));
  return sound ? { signatures, id, timestamp } : undefined;
}

export function webhookTimeFault(
  { timestamp }: WebhookStamp,
  toleranceSeconds: number,
  now: number,
): 'expired' | 'not_yet_valid' | undefined {
  const age = timestamp === undefined ? 0 : Math.floor(now / 1000) - Number(timestamp);
  return age > toleranceSeconds ? 'expired' : age < -toleranceSeconds ? 'not_yet_valid' : undefined;
}

function usableKey(format: WebhookFormat, secret: SecretInput): Secret {
  const key = webhookKey(format, secret);
  if (!key?.expose().length)
    throw new TypeError('The secret is empty, or for the format standard is not base64 after "whsec_".');
  return key;
}

export const newWebhookId = (): string => `msg_${randomUUID().replaceAll('-', '')}`;

/**
 * The headers to send with a body.
 *
 * @example
 * await fetch(url, { method: 'POST', body, headers: signWebhook('standard', secret, body) });
 */
export function signWebhook(
  format: WebhookFormat,
  secret: SecretInput,
  body: string | Uint8Array,
  { id = newWebhookId(), now = Date.now() }: { id?: string; now?: number } = {},
): Record<string, string> {
  if (!WEBHOOK_ID.test(id)) throw new TypeError(BAD_ID);
  return webhookHeaders(
    format,
    [usableKey(format, secret)],
    { id, timestamp: String(Math.floor(now / 1000)) },
    body,
  );
}

/**
 * Checks a webhook. The body must be the bytes that arrived, and the headers may be Node's or Fetch's.
 *
 * @example
 * if (!verifyWebhook('github', secret, bytes, request.headers).valid) return unauthorized();
 */
export function verifyWebhook(
  format: WebhookFormat,
  secret: SecretInput,
  body: string | Uint8Array,
  headers: WebhookHeaders | Iterable<readonly [string, string]>,
  { toleranceSeconds = 300, now = Date.now() }: { toleranceSeconds?: number; now?: number } = {},
): { valid: true } | { valid: false; code: 'malformed' | 'bad_signature' | 'expired' | 'not_yet_valid' } {
  if (!(toleranceSeconds >= 0) || !Number.isFinite(now))
    throw new TypeError('toleranceSeconds and now must be numbers.');
  const key = usableKey(format, secret);
  const seal = readSeal(format, Symbol.iterator in headers ? Object.fromEntries(headers) : headers);
  if (typeof seal !== 'object') return { valid: false, code: 'malformed' };
  const digest = startWebhookHmac(format, key, seal).update(body).digest('base64');
  const code = sealHolds(seal, digest) ? webhookTimeFault(seal, toleranceSeconds, now) : 'bad_signature';
  return code ? { valid: false, code } : { valid: true };
}
