import type { FastifyInstance, RouteOptions } from 'fastify';
import { answerHeadToo } from './head-routes.js';
import type { OperationSpec } from './operation.js';

export interface DeclaredRoute {
  method: string;
  url: string;
  operation: OperationSpec;
}

/** Every route of the server. One that declares no access rule stops the start. */
export class RouteTable {
  readonly routes: DeclaredRoute[] = [];

  /** `protect` gets each route before Fastify compiles it. */
  watch(fastify: FastifyInstance, protect: (route: RouteOptions, operation: OperationSpec) => void): void {
    fastify.addHook('onRoute', (route) => {
      const operation = route.config?.operation;
      const method = String(route.method);
      if (!operation?.access) throw new Error(`${method} ${route.url} declares no access rule.`);
      protect(route, operation);
      this.routes.push({ method, url: route.url, operation });
      answerHeadToo(route, operation);
    });
  }
}
