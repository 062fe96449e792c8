import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { codeOf } from '../../platform/errors/setup-error.js';
import { formatDuration } from '../../presentation/time.js';

const TIME_TO_END_MS = 2000;

/** Runs a shell command, and throws unless it exits with 0. Its output may hold secrets, and goes nowhere. */
export async function runReload(command: string, timeoutSeconds: number, stop: AbortSignal): Promise<void> {
  stop.throwIfAborted();
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('KEYLOFT_')),
  );
  // In a process group of its own, so that what it has started ends with it.
  const child = spawn(command, { shell: true, stdio: 'ignore', detached: true, env });
  const signalAll = (signal: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, signal);
    } catch {
      child.kill(signal);
    }
  };
  let killer: NodeJS.Timeout | undefined;
  const end = (): void => {
    signalAll('SIGTERM');
    killer ??= setTimeout(() => signalAll('SIGKILL'), TIME_TO_END_MS);
  };
  const timer = setTimeout(end, timeoutSeconds * 1000);
  stop.addEventListener('abort', end);
  const [status, signal] = (await once(child, 'exit')
    .catch((error: unknown) => {
      throw new Error(`The reload command could not be started (${codeOf(error) ?? 'unknown error'}).`);
    })
    .finally(() => {
      clearTimeout(timer);
      clearTimeout(killer);
      stop.removeEventListener('abort', end);
    })) as [number | null, string | null];
  if (killer) {
    signalAll('SIGKILL');
    stop.throwIfAborted();
    throw new Error(
      `The reload command did not end within ${formatDuration(timeoutSeconds)}, and was stopped.`,
    );
  }
  if (status === null) throw new Error(`The reload command was ended by ${signal ?? 'a signal'}.`);
  if (status !== 0) throw new Error(`The reload command exited with status ${status}.`);
}
