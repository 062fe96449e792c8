import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { ADMIN_KEY, apiAt, ROOT_KEY } from './api.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/src/cli/main.js');

/** A folder that lasts for one test, and that the user who runs Postgres under root can pass through. */
export function scratchFolder() {
  const folder = mkdtempSync('/tmp/keyloft-test-');
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program that is stopped, if need be, when the test ends. A null `input` leaves standard input open. */
export function launch(command, args, { env = {}, input = '', ...options } = {}) {
  const child = spawn(command, args, { env: { PATH: process.env.PATH, ...env }, ...options });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    child.kill('SIGCONT');
    return ended;
  };
  onTestFinished(async () => void (await stop()), 60_000);
  return { child, output, ended, stop };
}

export const keyloft = (args, env, options?) =>
  launch(process.execPath, [MAIN, ...args], { env, ...options });

/** Resolves with the URL that a starting node announces. */
export function ready({ child, output, ended }) {
  return new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const url = /ready at (https?:[^"]+)"/.exec(output.stdout)?.[1];
      if (url) resolve(url);
    });
    void ended.then(({ stderr }) => reject(new Error(`The node ended: ${stderr}`)));
  });
}

/** Runs `keyloft serve` as a process of its own, and waits until it serves. */
export async function serve(env) {
  const node = keyloft(['serve'], { KEYLOFT_PORT: '0', ...env });
  const url = await ready(node);
  const keyFile = /"adminKey":"in (\/[^"]+)"/.exec(node.output.stdout)?.[1];
  return { ...node, url, api: apiAt(url, keyFile ? readFileSync(keyFile, 'utf8').trim() : ADMIN_KEY) };
}

export const outside = (database, env = {}) => ({
  KEYLOFT_DATABASE_URL: database,
  KEYLOFT_ROOT_KEY: ROOT_KEY,
  KEYLOFT_ADMIN_KEY: ADMIN_KEY,
  ...env,
});

/** The one line with which a start is refused. */
export async function refusal(env, args = ['serve']) {
  const { status, stdout, stderr } = await keyloft(args, { KEYLOFT_PORT: '0', ...env }).ended;
  if (status === 0 || stdout !== '' || stderr.split('\n').length !== 2) {
    throw new Error(`Expected one line and a failure, but got ${status}:\n${stdout}${stderr}`);
  }
  return stderr;
}

export const postgresPid = (dataDir) =>
  parseInt(readFileSync(join(dataDir, 'postgres/data/postmaster.pid'), 'utf8'));
