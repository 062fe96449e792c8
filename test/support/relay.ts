import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** The URL of an HTTP server that lasts for one test. */
export async function listening(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Stands before a node, and lists the requests that pass. `meddle` returns true for one that it has dealt with. */
export async function relayTo(target, meddle?) {
  const seen = { routes: [], sockets: new Set() };
  const url = await listening(async (request, response) => {
    const body = await buffer(request);
    const reused = seen.sockets.has(request.socket);
    seen.sockets.add(request.socket);
    seen.routes.push(request.url.split('/').slice(4).join('/'));
    if (meddle?.(request, response, reused)) return;
    const headers = Object.entries(request.headers).filter(([name]) =>
      /^(authorization|content-type|accept|x-.*)$/.test(name),
    );
    const answer = await fetch(target + request.url, {
      method: request.method,
      headers,
      body: body.length > 0 ? body : undefined,
    });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
  return { url, ...seen };
}
