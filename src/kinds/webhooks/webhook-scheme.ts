import type { LiveKey } from '../../core/keyrings/keyring.js';
import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import type { Call, Scheme } from '../../core/tokens/scheme.js';
import { admit, Refusal, type Verdict } from '../../formats/verifiers/verdict.js';
import { decodeBase64 } from '../../formats/encodings.js';
import {
  BAD_ID,
  LAYOUTS,
  MAX_SIGNATURES,
  newWebhookId,
  readSeal,
  sealHolds,
  startWebhookHmac,
  WEBHOOK_ID,
  webhookHeaders,
  webhookTimeFault,
  type WebhookHeaders,
  type WebhookSeal,
} from '../../formats/webhook.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { WEBHOOKS } from './webhook-kind.js';
import { otherFormats, webhookSuspects } from './webhook-mistakes.js';
import { SignedWebhook, SignWebhook, ValidWebhook, VerifyWebhook } from './webhook-schemas.js';
import { hmacKeyOf } from './webhook-secrets.js';
import { WebhookSettings } from './webhooks.dto.js';

type WebhookCall = Call<WebhookSettings>;

const TOO_MANY = {
  code: 'too_many_signatures',
  detail: `The header holds more than ${MAX_SIGNATURES} signatures.`,
};

function bodyOf({ body, bodyEncoding }: SignWebhook | VerifyWebhook): string | Buffer {
  // Half a surrogate pair would hash like U+FFFD.
  const content = bodyEncoding === 'base64' ? decodeBase64(body) : body.isWellFormed() ? body : undefined;
  if (content === undefined) throw invalid(`body is not valid ${bodyEncoding ?? 'utf8'}.`);
  return content;
}

export function sealOf(
  { owner }: WebhookCall,
  headers: WebhookHeaders = {},
  token?: string,
): WebhookSeal | Refusal {
  const seal = readSeal(owner.settings.format, headers, token);
  if (typeof seal === 'object') return seal;
  const refusal = new Refusal('malformed');
  if (seal) refusal.warnings = [TOO_MANY];
  return refusal;
}

/** `digestOf` gives the body's HMAC under a key, in base64. */
export function verdictOn(
  { owner, now, keyTime }: WebhookCall,
  seal: WebhookSeal,
  digestOf: (key: LiveKey) => string | undefined,
): Verdict<ValidWebhook> {
  // One signature may be under a key whose grace has just ended, and another under one that verifies.
  let match: LiveKey | undefined;
  for (const candidate of owner.keyring.keys) {
    if (!sealHolds(seal, digestOf(candidate) ?? '')) continue;
    match = candidate;
    if (keyTime < match.until) break;
  }
  const key = admit(match, keyTime);
  const fault = webhookTimeFault(seal, owner.settings.toleranceSeconds, now);
  // Anyone can replay an old webhook, so that is no reason to bring its key back.
  if (key instanceof Refusal) return match && fault === 'expired' ? new Refusal(fault) : key;
  if (fault) return new Refusal(fault, key);
  return {
    valid: true,
    keyVersion: key.version,
    id: seal.id,
    timestamp: seal.timestamp === undefined ? undefined : Number(seal.timestamp),
  };
}

export class WebhookScheme implements Scheme<WebhookSettings, SignWebhook, VerifyWebhook, ValidWebhook> {
  readonly kind = WEBHOOKS.name;
  readonly signActions = ['sign'] as const;
  readonly schemas = { sign: SignWebhook, signed: SignedWebhook, verify: VerifyWebhook, valid: ValidWebhook };

  sign({ owner, now, keyTime }: WebhookCall, input: SignWebhook): SignedWebhook {
    const { format } = owner.settings;
    const layout = LAYOUTS[format];
    if (input.id !== undefined && !layout.id)
      throw invalid(`id must be left out: the format ${format} has none.`);
    if (input.id !== undefined && !WEBHOOK_ID.test(input.id)) throw invalid(BAD_ID);
    const { signingKey } = owner;
    const keys = layout.separator ? [signingKey, ...owner.keyring.retiring(keyTime)] : [signingKey];
    const stamp = {
      id: input.id ?? (layout.id ? newWebhookId() : ''),
      timestamp: String(Math.floor(now / 1000)),
    };
    const headers = webhookHeaders(
      format,
      keys.map((key) => hmacKeyOf(format, key)),
      stamp,
      bodyOf(input),
    );
    return {
      token: headers[layout.signature] ?? '',
      headers,
      keyVersion: signingKey.version,
      keyVersions: keys.map(({ version }) => version),
    };
  }

  verify(call: WebhookCall, input: VerifyWebhook): Verdict<ValidWebhook> {
    const { format } = call.owner.settings;
    const body = bodyOf(input);
    const seal = sealOf(call, input.headers, input.token);
    if (seal instanceof Refusal) return seal;
    return verdictOn(call, seal, (key) =>
      startWebhookHmac(format, hmacKeyOf(format, key), seal).update(body).digest('base64'),
    );
  }

  suspects(call: WebhookCall, input: VerifyWebhook, { code }: Refusal): Suspects {
    const { format } = call.owner.settings;
    const seal = sealOf(call, input.headers, input.token);
    return seal instanceof Refusal
      ? otherFormats(format, input.headers ?? {})
      : webhookSuspects(format, seal, Buffer.from(bodyOf(input)), code);
  }
}
