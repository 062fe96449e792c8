import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A loopback server that keeps what is posted to it. `answer` may be replaced. */
export async function receiver() {
  const hook = { url: '', posts: [], answer: (response) => response.end() };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    hook.posts.push({
      path: request.url,
      headers: request.headers,
      id: request.headers['webhook-id'],
      body,
      ...JSON.parse(body),
    });
    hook.answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  hook.url = `http://127.0.0.1:${server.address().port}/hook?token=hush`;
  return hook;
}
