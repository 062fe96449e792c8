import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Settings } from '../platform/config/settings.js';
import { codeOf, messageOf, SetupError } from '../platform/errors/setup-error.js';

export function cannotListen({ host, port }: Settings, error: unknown): SetupError {
  return new SetupError(
    codeOf(error) === 'EADDRINUSE'
      ? `Port ${port} on ${host} is already in use. Stop what listens there, or set KEYLOFT_PORT.`
      : `Cannot listen on ${host}, port ${port} (KEYLOFT_HOST, KEYLOFT_PORT): ${messageOf(error)}`,
  );
}

/** Finds a busy port before the start has written to the database. */
export async function checkAddress(settings: Settings): Promise<void> {
  const probe = createServer((socket) => socket.destroy());
  await once(probe.listen(settings.port, settings.host), 'listening').catch((error: unknown) => {
    throw cannotListen(settings, error);
  });
  await once(probe.close(), 'close');
}
