import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyServerOptions } from 'fastify';
import { Gate } from '../callers/gate.js';
import { KindNames } from '../callers/grants.js';
import { RefusalLog } from '../callers/refusal-log.js';
import { Log } from '../config/log.js';
import type { Settings } from '../config/settings.js';
import { invalid } from '../errors/keyloft-error.js';
import { kindInRoute } from '../http/access-rule.js';
import { serveApiDocs } from '../http/api-docs.js';
import { addBodyParsers, MAX_BODY_BYTES } from '../http/body-parsers.js';
import { asRefusal, sendProblem, sendRawProblem } from '../http/problem.js';
import { RouteTable } from '../http/route-table.js';
import { Metrics } from '../metrics/metrics.js';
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
  const server = tls
    ? { https: { ...tls, ...timeouts, handshakeTimeout: requestTimeout } }
    : { http: timeouts };
  return new FastifyAdapter({ ...options, ...server, skipMiddie: true });
}

/** Sets up what all routes share. It must run before the first route is added. */
export function prepareServer(app: NestFastifyApplication): RouteTable {
  const fastify = app.getHttpAdapter().getInstance();
  const gate = app.get(Gate);
  const metrics = app.get(Metrics);
  const table = new RouteTable();
  fastify.decorateRequest('caller', null).decorateRequest('readmit', null);
  table.watch(fastify, (route, { id, access, query, selfMetered }) => {
    if (access === 'anyone') return;
    const meter = metrics.meter(kindInRoute(route.url), id);
    const refusalOf = gate.checkFor(route.url, access);
    route.onRequest = (request, reply, done) => {
      reply.header('cache-control', 'no-store');
      done(
        refusalOf(request) ??
          (!query && /\?./.test(request.url) ? invalid('This route takes no query parameters.') : undefined),
      );
    };
    route.onResponse = (_request, reply, done) => {
      meter.time(reply.elapsedTime / 1000);
      if (!selfMetered && reply.statusCode < 400) meter.count('ok');
      done();
    };
  });
  addBodyParsers(fastify);
  app.useGlobalFilters(new ProblemFilter(app.get(Log), app.get(RefusalLog), metrics));
  serveApiDocs(fastify, table, app.get(KindNames).all);
  return table;
}
