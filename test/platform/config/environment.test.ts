import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../../src/platform/config/settings.js';
import { ADMIN_KEY, ROOT_KEY } from '../../support/api.js';
import { cliFor } from '../../support/cli.js';
import { createDatabase } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { outside, refusal, scratchFolder, serve } from '../../support/processes.js';

const SLIPS = [
  [(value) => `"${value}"`, 'quotes'],
  [(value) => `'${value}'`, 'quotes'],
  [(value) => `“${value}”`, 'quotes'],
  [(value) => `${value}\r`, 'a carriage return'],
  [(value) => `"${value}"\r`, 'quotes around it and a carriage return'],
  [(value) => `${value} `, 'white space'],
  [(value) => `${value} # a remark`, 'a comment'],
];

const faultOf = (env) =>
  readSettings(env).then(
    () => 'accepted',
    ({ message }) => message,
  );

test.each(['tcp://10.0.0.1:80', 'tcp://[fd00::1]:80', 'udp://10.0.0.1:80'])(
  'KEYLOFT_PORT=%s, which a Kubernetes Service sets, counts as unset',
  async (KEYLOFT_PORT) => {
    expect(await readSettings({ KEYLOFT_PORT })).toMatchObject({ port: 7380, warnings: [] });
  },
);

test.each(
  [
    ['KEYLOFT_HOST', '127.0.0.1'],
    ['KEYLOFT_PORT', '7380'],
    ['KEYLOFT_LOG_LEVEL', 'warn'],
    ['KEYLOFT_ADMIN_KEY', 'hunter2'],
    ['KEYLOFT_ROOT_KEY_FILE', '/hunter2'],
    ['KEYLOFT_DATABASE_URL', 'mysql://root:hunter2@localhost/db'],
    ['KEYLOFT_TLS_CERT_FILE', '/hunter2'],
    ['KEYLOFT_DATA_DIR', '/nonexistent/data'],
    ['XDG_DATA_HOME', '/nonexistent/share'],
  ].filter(([name]) => name !== 'XDG_DATA_HOME' || (process.platform === 'linux' && process.getuid() !== 0)),
)('a refusal of %s names what an env file left in it, and not the value', async (name, value) => {
  for (const [spoil, words] of SLIPS) {
    const message = await faultOf({ [name]: spoil(value) });
    expect(message).toMatch(new RegExp(`${name}.*${words}`));
    expect(message).not.toContain('hunter2');
  }
});

test('a quoted root key is refused for its quotes, before a data folder is made', async () => {
  const folder = scratchFolder();
  const line = await refusal({ KEYLOFT_DATA_DIR: join(folder, 'data'), KEYLOFT_ROOT_KEY: `"${ROOT_KEY}"` });
  expect(line).toMatch(/KEYLOFT_ROOT_KEY.*quotes/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a data folder that ends in a carriage return is never made, but opens with a warning if it exists', async () => {
  const folder = scratchFolder();
  const env = { KEYLOFT_DATA_DIR: join(folder, 'data\r') };
  expect(await faultOf(env)).toMatch('carriage return');
  for (const command of [['serve'], ['restore', 'some.backup']])
    expect(await refusal(env, command)).toMatch(/KEYLOFT_DATA_DIR.*carriage return/);
  expect(readdirSync(folder)).toEqual([]);

  mkdirSync(env.KEYLOFT_DATA_DIR);
  const { output } = await serve({ ...env, KEYLOFT_ADMIN_KEY: ADMIN_KEY });
  await expect.poll(() => output.stdout).toMatch(/"warn".*KEYLOFT_DATA_DIR.*carriage return/);
  expect(readdirSync(folder)).toEqual(['data\r']);
});

test('a data folder that an outside database leaves unused stops nothing', async () => {
  expect(await faultOf(outside(await createDatabase(), { KEYLOFT_DATA_DIR: 'data\r' }))).toBe('accepted');
});

test('a quoted admin key keeps its quotes, and the log says so without showing it', async () => {
  const quoted = `"${ADMIN_KEY}"`;
  const file = join(scratchFolder(), 'admin');
  writeFileSync(file, `${quoted}\r\n`);
  for (const env of [
    { KEYLOFT_ADMIN_KEY: quoted },
    { KEYLOFT_ADMIN_KEY: '', KEYLOFT_ADMIN_KEY_FILE: file },
  ]) {
    const { api, logs } = await nodeForTest({ env });
    expect(await api.as(quoted).outcome('GET', '/v1/whoami')).toBe('200');
    await expect.poll(() => logs.join('')).toMatch(/"warn".*KEYLOFT_ADMIN_KEY.*quotes/);
    expect(logs.join('')).not.toContain(ADMIN_KEY);
  }
});

test('a variable that a byte-order mark hides is named, and no new installation starts without it', async () => {
  const [hidden, folder] = [{ '\ufeffKEYLOFT_PORT': '1' }, scratchFolder()];
  expect(await faultOf({ ...hidden, KEYLOFT_DATA_DIR: join(folder, 'new') })).toMatch('byte-order mark');
  const { warnings } = await readSettings({ ...hidden, KEYLOFT_DATA_DIR: folder });
  expect(warnings).toEqual([expect.stringMatching(/KEYLOFT_PORT.*byte-order mark/)]);
  for (const name of ['DATABASE_URL', 'ROOT_KEY_FILE'])
    expect(await faultOf({ [`\ufeffKEYLOFT_${name}`]: 'x', KEYLOFT_DATA_DIR: folder })).toMatch(
      'byte-order mark',
    );
});

test('a start that fails later still names a slip that may be its cause', async () => {
  const line = await refusal(outside('postgres://root:hunter2@localhost/db?host=/nonexistent # ours'));
  expect(line).toMatch(/KEYLOFT_DATABASE_URL has a comment/);
  expect(line).not.toContain('hunter2');
});

test('the command line names the slips in its own variables', async () => {
  const cli = cliFor(await nodeForTest());
  for (const [env, words] of [
    [{ KEYLOFT_API_KEY: `"${ADMIN_KEY}"` }, /KEYLOFT_API_KEY.*quotes/],
    [{ KEYLOFT_URL: '"http://127.0.0.1:1"' }, /KEYLOFT_URL.*quotes/],
    [{ KEYLOFT_API_KEY: '', KEYLOFT_DATA_DIR: 'data\r' }, /KEYLOFT_DATA_DIR.*carriage return/],
  ]) {
    const { stderr } = await cli.run('whoami', { env });
    expect(stderr).toMatch(words);
    expect(stderr).not.toContain(ADMIN_KEY);
  }
});
