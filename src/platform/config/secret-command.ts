import { spawn } from 'node:child_process';
import { codeOf } from '../errors/setup-error.js';
import type { Environment } from './environment.js';
import { decodeSecretFile } from './secret-file.js';
import { badValue } from './slips.js';

const MAX_OUTPUT_BYTES = 64 * 1024;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const SHELL_STATUSES: Record<number, string> = {
  126: ' (a program could not be run)',
  127: ' (a program was not found)',
};

/** What the command printed, or in words why it failed. */
function run(command: string, env: Environment, seconds: number): Promise<Buffer | string> {
  return new Promise((resolve) => {
    // In a process group of its own, so that a whole pipeline can be ended. Its errors could quote the secret.
    const child = spawn('/bin/sh', ['-c', command], {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const settle = (outcome: Buffer | string): void => {
      clearTimeout(timer);
      for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
      resolve(outcome);
    };
    const abandon = (reason: string): void => {
      try {
        if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has just ended, or runs as another user.
      }
      child.stdout.destroy();
      child.unref();
      settle(reason);
    };
    const interrupt = (): void => abandon('was interrupted');
    const timer = setTimeout(abandon, seconds * 1000, `did not finish within ${seconds} s`);
    // A starting node has its own use for SIGHUP, and goes on.
    for (const signal of STOP_SIGNALS)
      if (signal !== 'SIGHUP' || process.listenerCount(signal) === 0) process.on(signal, interrupt);

    let output = Buffer.alloc(0);
    child.stdout.on('data', (part: Buffer) => {
      output = Buffer.concat([output, part]);
      if (output.length > MAX_OUTPUT_BYTES) abandon('printed more than 64 KiB');
    });
    child.on('error', (error) => settle(`could not start /bin/sh (${codeOf(error) ?? 'unknown error'})`));
    child.on('close', (status, signal) => {
      if (status === null) settle(`was ended by ${signal ?? 'a signal'}`);
      else settle(status === 0 ? output : `ended with status ${status}${SHELL_STATUSES[status] ?? ''}`);
    });
  });
}

/** The text that the shell command in a variable prints. No message shows the command, which may hold a PIN. */
export async function readSecretCommand(env: Environment, name: string, seconds: number): Promise<string> {
  const command = env[name] ?? '';
  const failure = (reason: string): Error =>
    badValue(
      `${name} ${reason}. Its output is never shown: run it yourself, as the same user.`,
      name,
      command,
    );
  const output = await run(command, env, seconds);
  if (typeof output === 'string') throw failure(output);
  let text: string;
  try {
    text = decodeSecretFile(output, name);
  } catch {
    throw failure('printed bytes that are not text, so it may need "| base64" at its end');
  }
  if (text.trim() === '') throw failure('printed nothing');
  return text;
}
