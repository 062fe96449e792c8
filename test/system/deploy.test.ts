import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN_KEY, apiAt, ROOT_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { holdersOf } from '../support/holders.js';
import { nodeForTest, stillClock } from '../support/node.js';
import { addApplication, KINDS, tokenOf } from '../support/owners.js';
import { keyloft, launch, MAIN, ready, ROOT, scratchFolder, serve } from '../support/processes.js';
import { programProvider, trusting } from '../support/providers.js';

const example = (name) => readFileSync(join(ROOT, 'examples/deploy', name), 'utf8');

async function installNode24(prefix) {
  const args = ['create', '-qy', '-p', prefix, '--override-channels', '-c', 'conda-forge', 'nodejs=24'];
  const install = await launch('micromamba', args, { env: process.env }).ended.catch((cause) => {
    throw new Error('Install micromamba, or set KEYLOFT_TEST_NODE_24 to the path of a Node 24.', { cause });
  });
  expect(install.status, install.stderr).toBe(0);
  return join(prefix, 'bin/node');
}

test.each([
  ['keyloft.service', 15],
  ['keyloft-sync.service', 17],
])('systemd finds no fault in %s, and rates its exposure at %i of 100 or less', async (name, most) => {
  const unit = join(scratchFolder(), name);
  writeFileSync(unit, example(name).replace('/usr/bin/node', process.execPath));
  const analyze = (...args) => launch('systemd-analyze', [...args, unit]).ended;
  // A misspelt setting is only a line of output, with status 0.
  expect(await analyze('verify', '--recursive-errors=no')).toEqual({ status: 0, stdout: '', stderr: '' });
  const { status, stdout } = await analyze('security', '--offline=true', `--threshold=${most}`);
  expect(status, stdout).toBe(0);
});

test.each([
  ['keyloft.service', /^Environment=(\w+_FILE)=%d\/(.+)$/gm],
  ['kubernetes.yaml', /name: (\w+_FILE), value: \/etc\/keyloft\/(\S+)/g],
])('the secret files that %s names are enough to start a node', async (file, pattern) => {
  const folder = scratchFolder();
  const secrets = { 'database-url': await createDatabase(), 'root-key': ROOT_KEY, 'admin-key': ADMIN_KEY };
  for (const [name, text] of Object.entries(secrets)) writeFileSync(join(folder, name), `${text}\n`);
  const variables = [...example(file).matchAll(pattern)].map(([, name, secret]) => [
    name,
    join(folder, secret),
  ]);
  const { api, url } = await serve(Object.fromEntries(variables));
  expect((await api.get('/v1/whoami')).name).toBe('admin');
  expect((await launch('wget', ['--spider', `${url}/readyz`]).ended).status).toBe(0);
});

test.each([
  ['keyloft-sync.service', /main\.js (sync[^]*?)\nRestart/, /[\s\\]+/, null],
  ['kubernetes-sidecar.yaml', /args:\s+- ([^]*?)\n +env:/, /\n +- /, 360],
])(
  'the command in %s keeps a file, and has a lease only in a pod',
  async (file, pattern, gap, leaseSeconds) => {
    const folder = scratchFolder();
    const clock = stillClock();
    const cluster = await programProvider(clock);
    const { api, url } = await nodeForTest({ clock, env: trusting(cluster) });
    const owner = await addApplication(api, { name: 'forms' });
    const grants = [{ actions: ['hold'], on: owner.label }];
    const identities = [{ provider: 'ci', claims: { sub: ['web'] } }];
    const { apiKey } = await api.post('/v1/callers', { name: 'forms-sync', grants, identities });
    const caller = /KEYLOFT_CALLER, value: (\S+)/.exec(example(file))?.[1];
    writeFileSync(join(folder, 'credential'), caller ? await cluster.token() : apiKey);
    writeFileSync(join(folder, 'publish.sh'), '#!/bin/sh\n', { mode: 0o700 });
    const server = createServer((_, response) => response.end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const words = pattern.exec(example(file))[1].split(gap);
    const args = words.map((word) =>
      word
        .replace(/\/srv\/forms|\/keys|\$\{STATE_DIRECTORY}/, folder)
        .replace('http://127.0.0.1:8080/reload', `http://127.0.0.1:${server.address().port}/reload`),
    );
    const [variable] = /KEYLOFT_\w+_FILE/.exec(example(file));
    keyloft(args, { KEYLOFT_URL: url, KEYLOFT_CALLER: caller, [variable]: join(folder, 'credential') });
    await expect.poll(() => holdersOf(api, owner)).toMatchObject([{ has: [1], error: null, leaseSeconds }]);
    expect(readFileSync(join(folder, 'security.xml'), 'utf8')).toContain(owner.secret);
  },
);

test('the built service runs on Node 24, without a warning', { timeout: 600_000 }, async () => {
  const folder = scratchFolder();
  const binary = process.env.KEYLOFT_TEST_NODE_24 ?? (await installNode24(join(folder, 'node')));
  expect((await launch(binary, ['--version']).ended).stdout).toMatch(/^v24\./);

  const env = { KEYLOFT_PORT: '0', KEYLOFT_DATA_DIR: join(folder, 'data'), KEYLOFT_ADMIN_KEY: ADMIN_KEY };
  const service = launch(binary, [MAIN, 'serve'], { env });
  const api = apiAt(await ready(service));
  for (const { add, fields } of KINDS) {
    const owner = await add(api);
    const signed = await tokenOf(owner, fields);
    await api.post(`${owner.path}/rotate`);
    expect(await owner.fate(signed)).toBe('valid');
  }
  await api.post('/v1/root-key/rotate');
  for (const path of ['/console', '/docs', '/metrics']) expect(await api.outcome('GET', path)).toBe('200');
  const backup = launch(binary, [MAIN, 'backup', join(folder, 'backup')], {
    env: { ...env, KEYLOFT_URL: api.url },
  });
  expect((await backup.ended).status).toBe(0);
  expect(await service.stop()).toMatchObject({ status: 0, stderr: '' });
});
