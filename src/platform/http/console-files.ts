import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '../config/version.js';
import { pageConfig, serveFiles, type StaticFile } from './static-files.js';

const POLICY =
  "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";

const read = (name: string): Promise<Buffer> => readFile(new URL(`dist/console/${name}`, PACKAGE_ROOT));

function built(name: string, type: string): StaticFile {
  return { type: `${type}; charset=utf-8`, content: () => read(name) };
}

export function serveConsole(fastify: FastifyInstance): void {
  const page: StaticFile = {
    type: 'text/html; charset=utf-8',
    // The built page names its files as its neighbours, but is served at any depth.
    content: async (root) => (await read('index.html')).toString().replaceAll('="./', `="${root}console/`),
  };
  serveFiles(fastify, POLICY, {
    '/console': page,
    // The page reads its own address, so a deep link survives a reload.
    '/console/*': page,
    '/console/console.js': built('console.js', 'text/javascript'),
    '/console/console.css': built('console.css', 'text/css'),
    '/console/icon.svg': built('icon.svg', 'image/svg+xml'),
  });
  fastify.get('/', { config: pageConfig('/') }, (_request, reply) => reply.redirect('console'));
}
