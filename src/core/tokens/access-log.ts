import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Log } from '../../platform/config/log.js';
import { Settings } from '../../platform/config/settings.js';
import { originOf } from '../../platform/http/request-id.js';
import { TokenBucket } from '../callers/token-bucket.js';
import { labelOf } from '../owners/owners.js';
import { OwnerDirectory } from './owner-directory.js';

/** Unless every request is logged, a flood of failures gets this many lines at once, and then two a second. */
const BURST = 50;

export interface Answered {
  status: number;
  /** Why the request or its token was refused */
  code?: string;
  /** Of a batch: how many items failed */
  failedItems?: number;
}

/** A line for a request. It has the route's pattern and registered names, and nothing of the URL or the body. */
@Injectable()
export class AccessLog {
  private readonly allowance = new TokenBucket(2, BURST);
  private readonly mode: Settings['accessLog'];
  private skipped = 0;

  constructor(
    private readonly log: Log,
    private readonly owners: OwnerDirectory,
    { accessLog }: Settings,
  ) {
    this.mode = accessLog;
  }

  passed(request: FastifyRequest, status = 200): void {
    if (this.mode === 'all') this.write(request, { status });
  }

  failed(request: FastifyRequest, answered: Answered): void {
    if (this.mode === 'off') return;
    if (this.mode === 'failures' && this.allowance.take(1, performance.now()) > 0) this.skipped++;
    else this.write(request, answered);
  }

  private write(request: FastifyRequest, answered: Answered): void {
    const owner = this.owners.inPath(request);
    this.log.info(answered.code === undefined ? 'Answered.' : 'Refused.', {
      method: request.method,
      route: request.routeOptions.url,
      ...answered,
      target: owner && labelOf(owner),
      caller: request.credential?.caller.name ?? request.expiredCaller ?? undefined,
      ms: request.startedAt ? Math.round((performance.now() - request.startedAt) * 10) / 10 : undefined,
      ...originOf(request),
      skippedBefore: this.skipped || undefined,
    });
    this.skipped = 0;
  }
}
