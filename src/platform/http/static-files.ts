import type { FastifyInstance } from 'fastify';
import type { OperationSpec } from './operation.js';

export interface StaticFile {
  type: string;
  /** `root` is the relative way from the file's address to Keyloft's root, which holds under any prefix. */
  content: (root: string) => string | Buffer | Promise<string | Buffer>;
}

/** For a route that anyone may call, and that is no part of the API. */
export function pageConfig(url: string): { operation: OperationSpec } {
  return { operation: { id: url, summary: url, access: 'anyone', responses: {}, hidden: true } };
}

function rootFrom(url: string): string {
  const [path = ''] = url.split('?', 1);
  return '../'.repeat(Math.max(path.split('/').length - 2, 0));
}

/** Serves fixed files to anyone, under a Content-Security-Policy. No path comes from the request. */
export function serveFiles(
  fastify: FastifyInstance,
  policy: string,
  files: Record<string, StaticFile>,
): void {
  for (const [url, file] of Object.entries(files)) {
    fastify.get(url, { config: pageConfig(url) }, async (request, reply) =>
      reply
        .type(file.type)
        .headers({
          'content-security-policy': `default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; ${policy}`,
          'x-content-type-options': 'nosniff',
          'x-frame-options': 'DENY',
          'referrer-policy': 'no-referrer',
          'cache-control': 'no-cache',
        })
        .send(await file.content(rootFrom(request.url))),
    );
  }
}
