import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Type, type TSchema } from '@sinclair/typebox';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Clock } from '../../platform/config/clock.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { answerDirectly } from '../../platform/http/direct-answer.js';
import type { OperationSpec } from '../../platform/http/operation.js';
import { callerOf, nameInPath } from '../callers/gate.js';
import type { Meter } from '../metrics/meter.js';
import { Metrics } from '../metrics/metrics.js';
import { runBatch } from './batch.js';
import { inputCheck } from './input-check.js';
import { KeyUse } from './key-use.js';
import { OwnerDirectory } from './owner-directory.js';
import type { Call, Scheme } from './scheme.js';
import { TokenCodes } from './token-codes.js';
import { anyOf, batchOf, resultsOf, SignItemError, VerifyItemError } from './token-schemas.js';
import { Refusal } from './verdict.js';

/** A POST on an owner that is answered from memory. */
interface TokenOperation<Settings, Input> extends Pick<
  OperationSpec,
  'id' | 'summary' | 'description' | 'access'
> {
  body: TSchema;
  outcomes: TSchema[];
  answer(call: Call<Settings>, input: Input): object;
  /** If set, there is a batch route too, whose bad items look like this. */
  batch?: { errorSchema: TSchema; errorFields: object };
}

const checkBatch = inputCheck<{ items: unknown[] }>(batchOf(Type.Unknown()));

/** Registers the token routes directly on Fastify: Nest's controller pipeline would halve their speed. */
@Injectable()
export class TokenRoutes {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly owners: OwnerDirectory,
    private readonly keyUse: KeyUse,
    private readonly metrics: Metrics,
    private readonly clock: Clock,
    private readonly keyClock: KeyClock,
    readonly codes: TokenCodes,
  ) {}

  get fastify(): FastifyInstance {
    return this.host.httpAdapter.getInstance<FastifyInstance>();
  }

  meter(kind: string, operation: string): Meter {
    return this.metrics.meter(kind, operation);
  }

  serve(scheme: Scheme): void {
    const { kind, schemas } = scheme;
    this.add(kind, {
      id: 'sign',
      summary: 'Sign a token with the primary key',
      access: onOwner(...scheme.signActions),
      body: schemas.sign,
      outcomes: [schemas.signed],
      answer: (call, input) => this.keyUse.signed(call, scheme.sign(call, input)),
      batch: { errorSchema: SignItemError, errorFields: {} },
    });
    this.add(kind, {
      id: 'verify',
      summary: 'Verify a token',
      description: 'A bad token is an answer with `valid: false`, not an error.',
      access: onOwner('verify'),
      body: schemas.verify,
      outcomes: [schemas.valid, this.codes.refused],
      answer: (call, input) => this.keyUse.verified(call, scheme.verify(call, input)),
      batch: { errorSchema: VerifyItemError, errorFields: { valid: false } },
    });
  }

  add<Settings, Input>(kind: string, operation: TokenOperation<Settings, Input>): void {
    const { id, summary, description, access, body, outcomes, batch } = operation;
    const { fastify } = this;
    const url = `/v1/${kind}/:name/${id}`;
    const check = inputCheck<Input>(body);
    const meter = this.meter(kind, id);
    const answer = (call: Call<Settings>, input: unknown): object => {
      const outcome = operation.answer(call, check(input));
      meter.count(outcome instanceof Refusal ? outcome.code : 'ok');
      return outcome;
    };

    const single: OperationSpec = {
      id,
      summary,
      description,
      access,
      body,
      selfMetered: true,
      responses: { 200: anyOf(outcomes) },
    };
    fastify.post(url, { config: { operation: single } }, (request, reply) => {
      answerDirectly(reply, answer(this.callOf(kind, request), request.body));
      meter.time(request.startedAt);
    });
    if (!batch) return;

    const many: OperationSpec = {
      id: `${id}Batch`,
      summary: `${summary}, for up to 1,000 items`,
      access,
      body: batchOf(body),
      responses: { 200: resultsOf(...outcomes, batch.errorSchema) },
    };
    fastify.post(`${url}/batch`, { config: { operation: many } }, (request) => {
      const call = this.callOf<Settings>(kind, request);
      const { items } = checkBatch(request.body);
      const overRate = call.caller.spendOnBatch(items.length, call.keyTime);
      if (overRate) throw overRate;
      return runBatch(
        items,
        (item) => answer(call, item),
        ({ code, message }) => {
          meter.count(code);
          return { ...batch.errorFields, error: { code, detail: message } };
        },
      );
    });
  }

  callOf<Settings>(kind: string, request: FastifyRequest): Call<Settings> {
    return {
      owner: this.owners.require(kind, nameInPath(request)),
      caller: callerOf(request),
      now: this.clock.now(),
      keyTime: this.keyClock.now(),
    };
  }
}
