import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '../config/version.js';
import { pageConfig, serveFiles, type StaticFile } from './static-files.js';

const POLICY =
  "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";

function built(name: string, type: string): StaticFile {
  return {
    type: `${type}; charset=utf-8`,
    content: () => readFile(new URL(`dist/console/${name}`, PACKAGE_ROOT)),
  };
}

export function serveConsole(fastify: FastifyInstance): void {
  const page = built('index.html', 'text/html');
  serveFiles(fastify, POLICY, {
    '/console': page,
    // The page reads its own address, so a deep link survives a reload.
    '/console/*': page,
    '/console/console.js': built('console.js', 'text/javascript'),
    '/console/console.css': built('console.css', 'text/css'),
    '/console/icon.svg': built('icon.svg', 'image/svg+xml'),
  });
  fastify.get('/', { config: pageConfig('/') }, (_request, reply) => reply.redirect('/console'));
}
