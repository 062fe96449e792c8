import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { noSuchOwner } from '../../core/owners/owners.js';
import { KeyUse } from '../../core/tokens/key-use.js';
import type { Call } from '../../core/tokens/scheme.js';
import { TokenRoutes } from '../../core/tokens/token-routes.js';
import { anyOf } from '../../core/tokens/token-schemas.js';
import { Refusal, type Verdict } from '../../formats/verifiers/verdict.js';
import { hmacKeyOf, sealOf, verdictOn } from '../../formats/verifiers/webhook.js';
import { startWebhookHmac } from '../../formats/webhook.js';
import { invalid, KeyloftError } from '../../platform/errors/keyloft-error.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { ANY_TYPE } from '../../platform/http/body-parsers.js';
import { answerDirectly } from '../../platform/http/direct-answer.js';
import type { OperationSpec } from '../../platform/http/operation.js';
import { TimeSlice } from '../../platform/http/time-slice.js';
import { WEBHOOKS } from './webhook-kind.js';
import { ValidWebhook } from './webhook-schemas.js';
import { WebhookSettings } from './webhooks.dto.js';

const MAX_RAW_BYTES = 25 * 1024 * 1024;

const tooLarge = (): KeyloftError => new KeyloftError('too_large', 'The body is larger than 25 MiB.');

/** Hands on each part as it arrives, and keeps none. Past the limit the rest is dropped, so that the answer gets through. */
function streamBody(request: IncomingMessage, slice: TimeSlice, take: (part: Buffer) => void): Promise<void> {
  let length = 0;
  return new Promise((resolve, reject) => {
    request.on('data', (part: Buffer) => {
      length += part.length;
      if (length > MAX_RAW_BYTES) reject(tooLarge());
      else take(part);
      if (!slice.isOver) return;
      request.pause();
      slice.next().then(() => request.resume(), reject);
    });
    request.once('end', resolve).once('error', () => reject(invalid('The request was cut short.')));
  });
}

/** Verifies a webhook that is passed on as it arrived. */
@Injectable()
export class RawRoute {
  constructor(
    private readonly routes: TokenRoutes,
    private readonly keyUse: KeyUse,
  ) {}

  serve(): void {
    const { routes } = this;
    const meter = routes.meter(WEBHOOKS.name, 'verifyRaw');
    const operation: OperationSpec = {
      id: 'verifyRaw',
      summary: 'Verify a webhook as it arrived: its bytes and its own headers',
      description: 'The body may be of any type, and up to 25 MiB.',
      access: onOwner('verify'),
      consumes: ANY_TYPE,
      body: Type.String({ format: 'binary', examples: ['{"test": 2432232314}'] }),
      responses: { 200: anyOf([ValidWebhook, routes.codes.refused]) },
    };
    routes.route<WebhookSettings>(
      'POST',
      WEBHOOKS.name,
      'verify/raw',
      operation,
      async (call, request, reply) => {
        const verdict = await this.verify(call, request);
        const code = verdict.valid ? undefined : verdict.code;
        meter.count(code ?? 'ok');
        if (code !== undefined) routes.outcomes.tokenFailed(call, 'verify', code);
        answerDirectly(reply, verdict);
        routes.outcomes.answered(request, meter, { status: 200, code });
      },
    );
  }

  private async verify(
    first: Call<WebhookSettings>,
    request: FastifyRequest,
  ): Promise<Verdict<ValidWebhook>> {
    if (Number(request.headers['content-length']) > MAX_RAW_BYTES) throw tooLarge();
    const seal = sealOf(first.owner.settings.format, request.headers);
    if (seal instanceof Refusal) return seal;
    const { id, settings, keyring } = first.owner;
    const hmacs = new Map(
      keyring.keys.map((key) => [
        key.version,
        startWebhookHmac(settings.format, hmacKeyOf(settings.format, key), seal),
      ]),
    );
    await streamBody(request.raw, new TimeSlice(request), (part) => {
      for (const hmac of hmacs.values()) hmac.update(part);
    });
    // A key may have been disabled, or the caller deleted, while the body arrived.
    const call = this.routes.callOf<WebhookSettings>(WEBHOOKS.name, request);
    if (call.owner.id !== id) throw noSuchOwner(first.owner);
    return this.keyUse.verified(
      call,
      verdictOn(call.owner, seal, call, ({ version }) => hmacs.get(version)?.digest('base64')),
    );
  }
}
