import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { KeyloftError, TokenRefused, type ErrorCode } from '../../platform/errors/keyloft-error.js';
import { ANY_TYPE } from '../../platform/http/body-parsers.js';
import { refuseDirectly } from '../../platform/http/problem.js';
import { Meter } from '../metrics/meter.js';
import { Metrics } from '../metrics/metrics.js';
import { UsageCounter } from '../usage/usage-counter.js';
import { AccessLog, type Answered } from './access-log.js';
import { OwnerDirectory } from './owner-directory.js';
import type { Call } from './scheme.js';

/** What a visitor can bring about through a sound proxy or guard */
const BY_VISITORS: readonly ErrorCode[] = ['token_refused', 'too_large', 'headers_too_large'];

/** Tells the metrics, the failure counts and the access log how each request ended. None of them makes a query. */
@Injectable()
export class Outcomes {
  constructor(
    private readonly metrics: Metrics,
    private readonly usage: UsageCounter,
    private readonly owners: OwnerDirectory,
    private readonly accessLog: AccessLog,
    private readonly clock: KeyClock,
  ) {}

  /** A token, or an item of a batch, that did not pass */
  tokenFailed({ owner, caller, keyTime }: Call<unknown>, operation: string, code: string): void {
    this.usage.countFailure({ owner: owner.id, caller: caller.name, operation, code }, keyTime);
    // The rest are verdicts on tokens, which KeyUse weighs.
    if (operation === 'sign' || code === 'invalid_request')
      this.usage.countAlarm({ owner: owner.id, caller: caller.name, blame: 'caller', code }, keyTime);
  }

  /** A request that got no problem for an answer, though its tokens may have failed */
  answered(request: FastifyRequest, meter: Meter, answered?: Answered): void {
    if (!request.operation?.longPoll) meter.time(request.startedAt);
    if (answered?.code === undefined) this.accessLog.passed(request, answered?.status);
    else this.accessLog.failed(request, answered);
  }

  refused(request: FastifyRequest, refusal: KeyloftError): void {
    const { operation, credential, expiredCaller } = request;
    const { status } = refusal;
    const code = refusal instanceof TokenRefused ? refusal.verifyCode : refusal.code;
    const meter = this.metrics.meter(operation?.kind ?? '', operation?.id ?? 'none');
    meter.count(refusal.code);
    if (operation && !operation.longPoll) meter.time(request.startedAt);
    this.accessLog.failed(request, { status, code });
    if (!operation || status >= 500 || !(operation.onTokens || expiredCaller !== null)) return;
    const name = credential?.caller.name ?? expiredCaller ?? '';
    // Without an API key, nobody may make a row for each owner, or have one look as if it were failing.
    const owner = name === '' ? 0 : (this.owners.inPath(request)?.id ?? 0);
    const failure = { owner, caller: name, operation: operation.id.replace(/Batch$/, ''), code };
    this.usage.countFailure(failure, this.clock.now());
    const cutShort = operation.consumes === ANY_TYPE && code === 'invalid_request';
    if (name !== '' && !cutShort && !BY_VISITORS.includes(refusal.code))
      this.usage.countAlarm({ owner, caller: name, blame: 'caller', code }, this.clock.now());
  }

  /** The whole answer to a refusal on a token route, which must be as cheap as a success. */
  refuse(request: FastifyRequest, reply: FastifyReply, refusal: KeyloftError): void {
    this.refused(request, refusal);
    refuseDirectly(reply, refusal);
  }
}
