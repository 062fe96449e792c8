import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A loopback proxy in front of the test's Postgres, which counts what passes and can swallow it all. */
export async function databaseProxy(database) {
  const direct = new URL(database);
  const socketDir = direct.searchParams.get('host');
  const port = Number(direct.port || 5432);
  const target = socketDir ? { path: `${socketDir}/.s.PGSQL.${port}` } : { host: direct.hostname, port };
  const links = new Set();
  let swallowing = false;
  let messages = 0;

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const link = { dead: swallowing, sockets: [client, connect({ ...target, noDelay: true })] };
    links.add(link);
    link.sockets.forEach((socket, side) => {
      const other = link.sockets[1 - side];
      socket.on('data', (chunk) => {
        if (socket === client) messages++;
        if (!link.dead) other.write(chunk);
      });
      socket.on('end', () => link.dead || other.end());
      socket.on('error', () => link.dead || other.destroy());
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const { sockets } of links) for (const socket of sockets) socket.destroy();
  });

  const url = new URL(database);
  url.host = `127.0.0.1:${server.address().port}`;
  url.searchParams.delete('host');
  return {
    url: url.href,
    messages: () => messages,
    /** Open connections stay open and silent for good, as behind a firewall that forgot them. */
    blackHole() {
      swallowing = true;
      for (const link of links) link.dead = true;
    },
    heal: () => void (swallowing = false),
  };
}
