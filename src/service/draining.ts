import type { Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const NOTICE_MS = 200;
const DRAIN_MS = 15_000;

/** Lets the requests under way finish, and then closes the server with `close`. */
export async function drain(server: Server, close: () => Promise<void>): Promise<void> {
  // A busy client learns from a response that its connection ends, rather than from a reset.
  server.prependListener('request', (_request, response) => response.setHeader('connection', 'close'));
  await sleep(NOTICE_MS);
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  try {
    await close();
  } finally {
    clearInterval(idle);
    clearTimeout(deadline);
  }
}
