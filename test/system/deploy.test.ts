import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN_KEY, apiAt, ROOT_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { KINDS, tokenOf } from '../support/owners.js';
import { launch, MAIN, ready, ROOT, scratchFolder, serve } from '../support/processes.js';

const example = (name) => readFileSync(join(ROOT, 'examples/deploy', name), 'utf8');

async function installNode24(prefix) {
  const args = ['create', '-qy', '-p', prefix, '--override-channels', '-c', 'conda-forge', 'nodejs=24'];
  const install = await launch('micromamba', args, { env: process.env }).ended.catch((cause) => {
    throw new Error('Install micromamba, or set KEYLOFT_TEST_NODE_24 to the path of a Node 24.', { cause });
  });
  expect(install.status, install.stderr).toBe(0);
  return join(prefix, 'bin/node');
}

test('systemd finds no fault in the unit, and rates its exposure at 1.5 of 10 or less', async () => {
  const unit = join(scratchFolder(), 'keyloft.service');
  writeFileSync(unit, example('keyloft.service').replace('/usr/bin/node', process.execPath));
  const analyze = (...args) => launch('systemd-analyze', [...args, unit]).ended;
  // A misspelt setting is only a line of output, with status 0.
  expect(await analyze('verify', '--recursive-errors=no')).toEqual({ status: 0, stdout: '', stderr: '' });
  const { status, stdout } = await analyze('security', '--offline=true', '--threshold=15');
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
