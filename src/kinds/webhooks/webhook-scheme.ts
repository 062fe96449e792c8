import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import { signingKeyOf, type Call, type Scheme } from '../../core/tokens/scheme.js';
import { Refusal, type Verdict } from '../../formats/verifiers/verdict.js';
import { bodyOf, hmacKeyOf, sealOf, webhookVerdict } from '../../formats/verifiers/webhook.js';
import { BAD_ID, LAYOUTS, newWebhookId, WEBHOOK_ID, webhookHeaders } from '../../formats/webhook.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { WEBHOOKS } from './webhook-kind.js';
import { otherFormats, webhookSuspects } from './webhook-mistakes.js';
import { SignedWebhook, SignWebhook, ValidWebhook, VerifyWebhook } from './webhook-schemas.js';
import { WebhookSettings } from './webhooks.dto.js';

type WebhookCall = Call<WebhookSettings>;

export class WebhookScheme implements Scheme<WebhookSettings, SignWebhook, VerifyWebhook, ValidWebhook> {
  readonly kind = WEBHOOKS.name;
  readonly signActions = ['sign'] as const;
  readonly schemas = { sign: SignWebhook, signed: SignedWebhook, verify: VerifyWebhook, valid: ValidWebhook };

  sign(call: WebhookCall, input: SignWebhook): SignedWebhook {
    const { owner, now, keyTime, probe } = call;
    const { format } = owner.settings;
    const layout = LAYOUTS[format];
    if (input.id !== undefined && !layout.id)
      throw invalid(`id must be left out: the format ${format} has none.`);
    if (input.id !== undefined && !WEBHOOK_ID.test(input.id)) throw invalid(BAD_ID);
    const signingKey = signingKeyOf(call);
    // An old key's signature would let a probe pass at a receiver that lacks the new one.
    const keys = layout.separator && !probe ? [signingKey, ...owner.keyring.retiring(keyTime)] : [signingKey];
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
    return webhookVerdict(call.owner, input, call);
  }

  suspects(call: WebhookCall, input: VerifyWebhook, { code }: Refusal): Suspects {
    const { format } = call.owner.settings;
    const seal = sealOf(format, input.headers, input.token);
    return seal instanceof Refusal
      ? otherFormats(format, input.headers ?? {})
      : webhookSuspects(format, seal, Buffer.from(bodyOf(input)), code);
  }
}
