import { Injectable } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { encodePart } from '../../formats/encodings.js';
import { KeyloftError, TokenRefused } from '../../platform/errors/keyloft-error.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { sendDirectly } from '../../platform/http/direct-answer.js';
import type { OperationSpec } from '../../platform/http/operation.js';
import { string } from '../../platform/http/schemas.js';
import { inputCheck } from './input-check.js';
import { KeyUse } from './key-use.js';
import type { Scheme } from './scheme.js';
import { TokenRoutes } from './token-routes.js';
import { Refusal } from '../../formats/verifiers/verdict.js';

// What a backend could resolve to another path than the one that was checked, also after decoding twice.
const DOT_SEGMENT = /\/(\.|%(25)*2e){1,2}(\/|;|%(25)*3b|$)/i;
const HIDDEN_SLASH = /\\|%(25)*(2f|5c|00)/i;

// Not plain JSON, which a proxy would pass on from many a visitor's own Accept header.
const VERDICT_TYPE = 'application/vnd.keyloft.verdict+json';

const refused = (detail: string): KeyloftError => new KeyloftError('token_refused', detail);

function forwardedUri({ headers }: FastifyRequest, safeMethodsOnly: boolean): string {
  const [uri, method] = [headers['x-forwarded-uri'], headers['x-forwarded-method']];
  // Node joins a repeated header with ", ", so the space also refuses a second one.
  if (typeof uri !== 'string' || !/^[^ \t#]+$/.test(uri))
    throw refused('X-Forwarded-Uri must hold one path and query.');
  const [path = ''] = uri.split('?', 1);
  if (DOT_SEGMENT.test(path) || HIDDEN_SLASH.test(path))
    throw refused('The path holds a dot segment or an encoded slash.');
  if (safeMethodsOnly && method !== 'GET' && method !== 'HEAD')
    throw refused('X-Forwarded-Method must be GET or HEAD, since a body could override the query.');
  // Node reads header bytes as Latin-1.
  return uri.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
}

/** Lets a reverse proxy ask whether a request may pass. */
@Injectable()
export class ForwardAuthRoute {
  constructor(
    private readonly routes: TokenRoutes,
    private readonly keyUse: KeyUse,
  ) {}

  serve(scheme: Scheme): void {
    const { kind, forwardAuth } = scheme;
    if (!forwardAuth) return;
    const { query, safeMethodsOnly, tokenHeader, headers } = forwardAuth;
    const checkQuery = inputCheck<object>(query);
    const meter = this.routes.meter(kind, 'auth');
    const method = { 'X-Forwarded-Method': string('GET', 'Must be GET or HEAD.') };
    const operation: OperationSpec = {
      id: 'auth',
      summary: 'Verify a request for a reverse proxy',
      description: `Answers 403, or 200 with these percent-encoded headers, even when empty: ${Object.keys(headers).join(', ')}. With \`Accept: ${VERDICT_TYPE}\`, the body is what verify would answer.`,
      access: onOwner('verify'),
      query,
      headers: Type.Object(
        tokenHeader
          ? { [tokenHeader.name]: tokenHeader.schema }
          : {
              'X-Forwarded-Uri': string('/path?query', "The request's path and query, unchanged."),
              ...(safeMethodsOnly && method),
            },
      ),
      responses: { 200: null },
    };
    const passedOn = Object.entries(headers);
    this.routes.route('GET', kind, 'auth', operation, (call, request, reply) => {
      const options = checkQuery(request.query);
      const forwarded = tokenHeader
        ? String(request.headers[tokenHeader.name.toLowerCase()] ?? '')
        : forwardedUri(request, safeMethodsOnly);
      const input = forwardAuth.inputFor(call, forwarded, options);
      const verdict =
        input instanceof Refusal ? input : this.keyUse.verified(call, scheme.verify(call, input));
      if (!verdict.valid) throw new TokenRefused(verdict.code, this.routes.codes.meaningOf(verdict.code));
      const sent: string[] = [];
      for (const [name, valueOf] of passedOn) sent.push(name, encodePart(valueOf(verdict).toWellFormed()));
      const withVerdict = request.headers.accept === VERDICT_TYPE;
      if (withVerdict) sent.push('content-type', VERDICT_TYPE);
      sendDirectly(reply, 200, sent, withVerdict ? JSON.stringify(verdict) : '');
      meter.count('ok');
      this.routes.outcomes.answered(request, meter);
    });
  }
}
