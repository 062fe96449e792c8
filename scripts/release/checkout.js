import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

// These guard test data only.
export const ROOT_KEY = Buffer.alloc(32, 'root key of a recorded release').toString('base64');
export const ADMIN_KEY = 'admin-key-of-a-recorded-release-for-tests';

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const manifestOf = (checkout) => readJson(checkout, 'package.json');
export const mainOf = (checkout) => join(checkout, manifestOf(checkout).bin.keyloft);

export function builtFiles(checkout) {
  const folder = join(checkout, 'dist/src');
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => ({ file: join(folder, name), code: readFileSync(join(folder, name), 'utf8') }));
}

/** Lends `work` a folder that the user who runs Postgres under root can pass through. */
export async function withFolder(work) {
  const folder = mkdtempSync('/tmp/keyloft-release-');
  chmodSync(folder, 0o755);
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

function apiAt(url, apiKey) {
  async function call(method, path, body) {
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${apiKey}`, ...(body && { 'content-type': 'application/json' }) },
      body: JSON.stringify(body),
    });
    if (!response.ok) {
      const cause = { ...(await response.json()), status: response.status };
      throw new Error(`${method} ${path}: ${cause.status} ${cause.detail}`, { cause });
    }
    const json = /json/.test(response.headers.get('content-type') ?? '');
    return json ? response.json() : Buffer.from(await response.arrayBuffer());
  }
  const methods = ['get', 'post', 'put', 'delete'].map((name) => [name, call.bind(null, name.toUpperCase())]);
  return { url, ...Object.fromEntries(methods), as: (otherKey) => apiAt(url, otherKey) };
}

/** Runs the checkout's `keyloft serve` for as long as `work` takes. */
export async function withNode(checkout, env, work) {
  const child = spawn(process.execPath, [mainOf(checkout), 'serve'], {
    env: {
      PATH: process.env.PATH,
      KEYLOFT_PORT: '0',
      KEYLOFT_ROOT_KEY: ROOT_KEY,
      KEYLOFT_ADMIN_KEY: ADMIN_KEY,
      ...env,
    },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  try {
    const url = await new Promise((resolve, reject) => {
      let log = '';
      child.stdout.on('data', (chunk) => {
        const announced = /ready at (http:[^"]+)"/.exec((log += chunk));
        if (announced) resolve(announced[1]);
      });
      void ended.then(() => reject(new Error(`The node ended before it served.\n${log}`)));
    });
    return await work(apiAt(url, ADMIN_KEY));
  } finally {
    child.kill();
    await ended;
  }
}
