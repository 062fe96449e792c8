import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { fastify as createFastify, type FastifyServerOptions } from 'fastify';
import { Gate } from '../core/callers/gate.js';
import { KindNames } from '../core/callers/grants.js';
import { RefusalLog } from '../core/callers/refusal-log.js';
import { Metrics } from '../core/metrics/metrics.js';
import { Log } from '../platform/config/log.js';
import type { Settings } from '../platform/config/settings.js';
import { invalid } from '../platform/errors/keyloft-error.js';
import { kindInRoute } from '../platform/http/access-rule.js';
import { serveApiDocs } from '../platform/http/api-docs.js';
import { addBodyParsers, MAX_BODY_BYTES } from '../platform/http/body-parsers.js';
import { serveConsole } from '../platform/http/console-files.js';
import { asRefusal, sendProblem, sendRawProblem } from '../platform/http/problem.js';
import { RouteTable } from '../platform/http/route-table.js';
import { ProblemFilter } from './problem-filter.js';

export function createAdapter({ tls, requestTimeoutSeconds }: Settings): FastifyAdapter {
  const requestTimeout = requestTimeoutSeconds * 1000;
  const timeouts = { requestTimeout, headersTimeout: requestTimeout, connectionsCheckingInterval: 1000 };
  const options: FastifyServerOptions = {
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout,
    // For a client that stops reading. It also spans the wait for an answer, so it is well above the database's limits.
    connectionTimeout: requestTimeout + 50_000,
    return503OnClosing: false,
    exposeHeadRoutes: false,
    routerOptions: { maxParamLength: 4096 },
    clientErrorHandler: sendRawProblem,
    frameworkErrors: (error, _request, reply) => {
      sendProblem(reply, asRefusal(error) ?? invalid('The URL is not valid.'));
    },
  };
  const adapter = new FastifyAdapter({ skipMiddie: true });
  // The adapter's own instance runs hooks on every request, for middleware, CORS and versioning that Keyloft does not use.
  const server = tls
    ? { https: { ...tls, ...timeouts, handshakeTimeout: requestTimeout } }
    : { http: timeouts };
  adapter.setInstance(createFastify({ ...options, ...server }));
  return adapter;
}

/** Sets up what all routes share. It must run before the first route is added. */
export function prepareServer(app: NestFastifyApplication): RouteTable {
  const fastify = app.getHttpAdapter().getInstance();
  const gate = app.get(Gate);
  const metrics = app.get(Metrics);
  const table = new RouteTable();
  fastify.decorateRequest('caller', null).decorateRequest('admission', null);
  fastify.decorateRequest('operation', null).decorateRequest('startedAt', 0);
  table.watch(fastify, (route, operation) => {
    const { id, access, query, audit, selfMetered } = operation;
    if (access === 'anyone') return;
    const meter = metrics.meter(kindInRoute(route.url), id);
    const refusalOf = gate.checkFor(route.url, access);
    route.onRequest = (request, _reply, done) => {
      request.operation = operation;
      request.startedAt = performance.now();
      done(
        refusalOf(request) ??
          (!query && /\?./.test(request.url) ? invalid('This route takes no query parameters.') : undefined),
      );
    };
    // What was stored under such a name earlier can still be deleted.
    if (audit !== undefined && route.method !== 'DELETE') {
      route.preHandler = (request, _reply, done) => done(gate.pastedKeyFault(request));
    }
    if (selfMetered) return;
    route.onSend = (request, reply, payload, done) => {
      reply.header('cache-control', 'no-store');
      if (reply.statusCode < 400) {
        meter.count('ok');
        meter.time(request.startedAt);
      }
      done(null, payload);
    };
  });
  addBodyParsers(fastify);
  app.useGlobalFilters(new ProblemFilter(app.get(Log), app.get(RefusalLog), metrics));
  serveApiDocs(fastify, table, app.get(KindNames).all);
  serveConsole(fastify);
  return table;
}
