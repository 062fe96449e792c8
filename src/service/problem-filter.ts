import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RefusalLog } from '../core/callers/refusal-log.js';
import { Outcomes } from '../core/tokens/outcomes.js';
import type { Log } from '../platform/config/log.js';
import { isOutage } from '../platform/database/timed-client.js';
import { KeyloftError } from '../platform/errors/keyloft-error.js';
import { asRefusal, sendProblem } from '../platform/http/problem.js';

/** Turns every error into a problem response. Nest sends those of hooks, parsers and the token routes here too. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly log: Log,
    private readonly refusals: RefusalLog,
    private readonly outcomes: Outcomes,
  ) {}

  async catch(error: unknown, host: ArgumentsHost): Promise<void> {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const refusal = asRefusal(error) ?? this.ownFault(error, request);
    this.outcomes.refused(request, refusal);
    await this.refusals.note(request, refusal);
    sendProblem(reply, refusal);
  }

  private ownFault(error: unknown, request: FastifyRequest): KeyloftError {
    if (isOutage(error)) {
      return new KeyloftError(
        'unavailable',
        'The database did not answer. If this was a change, check whether it was made before you repeat it.',
      );
    }
    // The route's pattern, never its URL, which may hold a token.
    this.log.error('A request failed.', error, {
      method: request.method,
      route: request.routeOptions.url,
      requestId: request.id,
    });
    return new KeyloftError('internal_error', "Keyloft failed. The node's log has the cause.");
  }
}
